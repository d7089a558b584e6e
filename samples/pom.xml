<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.asyncstate</groupId>
    <artifactId>asyncstate-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>samples</artifactId>
  <packaging>pom</packaging>
  <description>Programs that show the library at work. None is published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <publish.phase>none</publish.phase>
    <library.checks.skip>true</library.checks.skip>
    <kotlin.explicitApi>disable</kotlin.explicitApi>
    <detekt.config>${lint.config}/detekt.yml</detekt.config>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <!-- The last release that runs on Maven 3.8. -->
          <version>3.6.4</version>
          <executions>
            <execution>
              <id>demo</id>
              <phase>process-classes</phase>
              <goals>
                <goal>exec</goal>
              </goals>
              <configuration>
                <executable>${java.home}/bin/java</executable>
                <arguments>
                  <argument>-classpath</argument>
                  <classpath/>
                  <argument>${demo.mainClass}</argument>
                </arguments>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <!-- Maven drops a default profile when any other in the same file is active, so add none that is active by itself. -->
  <profiles>
    <profile>
      <id>beyond-the-demo</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>server</module>
        <module>java-console</module>
        <module>kotlin-console</module>
        <module>desktop</module>
        <module>tracker</module>
        <module>server-rendering</module>
        <module>devtools-demo</module>
        <module>../checks</module>
        <module>../benchmarks</module>
      </modules>
    </profile>
    <profile>
      <id>demo</id>
      <modules>
        <module>server</module>
        <module>java-console</module>
        <module>kotlin-console</module>
      </modules>
    </profile>
    <profile>
      <id>desktop</id>
      <modules>
        <module>server</module>
        <module>desktop</module>
      </modules>
    </profile>
    <profile>
      <id>tracker</id>
      <modules>
        <module>tracker</module>
      </modules>
    </profile>
    <profile>
      <id>bench</id>
      <modules>
        <module>server</module>
        <module>../benchmarks</module>
      </modules>
    </profile>
    <profile>
      <id>install</id>
    </profile>
    <!-- Goes with -Pdemo. -->
    <profile>
      <id>devtools</id>
      <activation>
        <property>
          <name>devtools</name>
        </property>
      </activation>
      <properties>
        <!-- Leaves out the console demos. -->
        <exec.skip>true</exec.skip>
      </properties>
      <modules>
        <module>server</module>
        <module>devtools-demo</module>
      </modules>
    </profile>
  </profiles>
</project>
