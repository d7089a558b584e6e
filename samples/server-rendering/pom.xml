<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.asyncstate</groupId>
    <artifactId>samples</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>sample-server-rendering</artifactId>
  <description>Renders a snapshot into a page, and hydrates a client from it.</description>

  <dependencies>
    <dependency>
      <groupId>dev.asyncstate</groupId>
      <artifactId>asyncstate-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.asyncstate</groupId>
      <artifactId>asyncstate-jackson</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.asyncstate</groupId>
      <artifactId>sample-server</artifactId>
    </dependency>
  </dependencies>
</project>
