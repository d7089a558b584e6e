<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.asyncstate</groupId>
    <artifactId>asyncstate-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>asyncstate-extensions</artifactId>
  <packaging>pom</packaging>
  <name>asyncstate extensions</name>
  <description>Optional libraries on top of the core.</description>

  <modules>
    <module>jackson</module>
  </modules>

  <!-- Maven drops a default profile when any other in the same file is active, so add none that is active by itself. -->
  <profiles>
    <profile>
      <id>beyond-the-demo</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>compose</module>
        <module>kotlinx-serialization</module>
        <module>query-string</module>
        <module>sqlite</module>
        <module>android</module>
        <module>devtools</module>
        <module>match</module>
      </modules>
    </profile>
    <profile>
      <id>demo</id>
    </profile>
    <profile>
      <id>desktop</id>
      <modules>
        <module>compose</module>
      </modules>
    </profile>
    <profile>
      <id>tracker</id>
      <modules>
        <module>compose</module>
        <module>kotlinx-serialization</module>
        <module>sqlite</module>
      </modules>
    </profile>
    <profile>
      <id>bench</id>
      <modules>
        <module>sqlite</module>
      </modules>
    </profile>
    <!-- Goes with -Pdemo. -->
    <profile>
      <id>devtools</id>
      <activation>
        <property>
          <name>devtools</name>
        </property>
      </activation>
      <modules>
        <module>match</module>
        <module>devtools</module>
      </modules>
    </profile>
  </profiles>
</project>
