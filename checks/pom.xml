<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- Like the samples, these are not published, not held to a library's rules, and left out of the short builds. -->
  <parent>
    <groupId>dev.asyncstate</groupId>
    <artifactId>samples</artifactId>
    <version>0.2.0</version>
    <relativePath>../samples/pom.xml</relativePath>
  </parent>

  <artifactId>checks</artifactId>
  <packaging>pom</packaging>
  <description>Modules that only test the libraries and the manual.</description>

  <modules>
    <module>android</module>
    <module>manual</module>
    <module>consumers</module>
  </modules>
</project>
