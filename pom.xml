<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.asyncstate</groupId>
  <artifactId>asyncstate-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>asyncstate</name>
  <description>The state of asynchronous work, for Java and Kotlin.</description>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <modules>
    <module>core-java</module>
    <module>coroutines-adapter</module>
    <module>extensions</module>
    <module>samples</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <maven.compiler.release>17</maven.compiler.release>
    <kotlin.version>2.4.21</kotlin.version>
    <kotest.version>6.2.4</kotest.version>
    <!-- The last release that runs on JDK 17. -->
    <google-java-format.version>1.28.0</google-java-format.version>

    <lint.config>${maven.multiModuleProjectDirectory}/.config</lint.config>
    <kotlin.warnings>-Werror</kotlin.warnings>
    <javac.lint>-Xlint:all,-processing,-serial,-try,-path</javac.lint>
    <nullaway>-Xep:NullAway:ERROR -Xep:RequireExplicitNullMarking:ERROR -XepOpt:NullAway:OnlyNullMarked=true -XepOpt:NullAway:JSpecifyMode=true</nullaway>

    <!-- A module is held to a library's rules unless it says otherwise, as samples/pom.xml does. -->
    <library.checks.skip>false</library.checks.skip>
    <android.exempt>none</android.exempt>
    <kotlin.explicitApi>strict</kotlin.explicitApi>
    <detekt.config>${lint.config}/detekt.yml:${lint.config}/detekt-library.yml</detekt.config>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.jetbrains.kotlin</groupId>
        <artifactId>kotlin-bom</artifactId>
        <version>${kotlin.version}</version>
        <scope>import</scope>
        <type>pom</type>
      </dependency>
      <dependency>
        <groupId>org.jetbrains.kotlinx</groupId>
        <artifactId>kotlinx-coroutines-bom</artifactId>
        <version>1.11.0</version>
        <scope>import</scope>
        <type>pom</type>
      </dependency>
      <dependency>
        <groupId>com.fasterxml.jackson</groupId>
        <artifactId>jackson-bom</artifactId>
        <version>2.23.0</version>
        <scope>import</scope>
        <type>pom</type>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <scope>import</scope>
        <type>pom</type>
      </dependency>
      <dependency>
        <groupId>dev.asyncstate</groupId>
        <artifactId>asyncstate-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.asyncstate</groupId>
        <artifactId>asyncstate-coroutines</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.asyncstate</groupId>
        <artifactId>asyncstate-jackson</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.asyncstate</groupId>
        <artifactId>sample-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.jetbrains.kotlinx</groupId>
        <artifactId>kotlinx-serialization-json-jvm</artifactId>
        <version>1.13.0</version>
      </dependency>
      <dependency>
        <groupId>org.jspecify</groupId>
        <artifactId>jspecify</artifactId>
        <version>1.0.1</version>
      </dependency>
      <dependency>
        <groupId>org.assertj</groupId>
        <artifactId>assertj-core</artifactId>
        <version>3.27.7</version>
      </dependency>
      <dependency>
        <groupId>com.tngtech.archunit</groupId>
        <artifactId>archunit</artifactId>
        <version>1.5.1</version>
      </dependency>
      <dependency>
        <groupId>org.reactivestreams</groupId>
        <artifactId>reactive-streams-tck-flow</artifactId>
        <version>1.0.4</version>
      </dependency>
      <dependency>
        <groupId>org.testng</groupId>
        <artifactId>testng</artifactId>
        <version>7.12.0</version>
      </dependency>
      <dependency>
        <groupId>org.commonmark</groupId>
        <artifactId>commonmark</artifactId>
        <version>0.33.0</version>
      </dependency>
      <dependency>
        <groupId>io.kotest</groupId>
        <artifactId>kotest-runner-junit5-jvm</artifactId>
        <version>${kotest.version}</version>
      </dependency>
      <dependency>
        <groupId>io.kotest</groupId>
        <artifactId>kotest-assertions-core-jvm</artifactId>
        <version>${kotest.version}</version>
      </dependency>
      <dependency>
        <groupId>io.mockk</groupId>
        <artifactId>mockk-jvm</artifactId>
        <version>1.14.12</version>
      </dependency>
      <dependency>
        <groupId>app.cash.turbine</groupId>
        <artifactId>turbine-jvm</artifactId>
        <version>1.2.1</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-enforcer-plugin</artifactId>
          <version>3.6.3</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.6.1</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          </configuration>
        </plugin>

        <!-- A Kotlin module names this plugin and maven-antrun-plugin, which runs detekt. -->
        <plugin>
          <groupId>org.jetbrains.kotlin</groupId>
          <artifactId>kotlin-maven-plugin</artifactId>
          <version>${kotlin.version}</version>
          <configuration>
            <jvmTarget>${maven.compiler.release}</jvmTarget>
            <languageVersion>2.2</languageVersion>
            <apiVersion>2.2</apiVersion>
            <args>
              <arg>-Xjdk-release=${maven.compiler.release}</arg>
              <arg>-Xsuppress-version-warnings</arg>
              <arg>${kotlin.warnings}</arg>
            </args>
          </configuration>
          <!-- Each runs a phase ahead of javac, so Java sources can use the Kotlin ones. -->
          <executions>
            <execution>
              <id>compile</id>
              <phase>process-resources</phase>
              <goals>
                <goal>compile</goal>
              </goals>
              <configuration>
                <sourceDirs>
                  <dir>src/main/kotlin</dir>
                  <dir>src/main/java</dir>
                </sourceDirs>
                <args combine.children="append">
                  <arg>-Xexplicit-api=${kotlin.explicitApi}</arg>
                </args>
              </configuration>
            </execution>
            <execution>
              <id>test-compile</id>
              <phase>process-test-resources</phase>
              <goals>
                <goal>test-compile</goal>
              </goals>
              <configuration>
                <sourceDirs>
                  <dir>src/test/kotlin</dir>
                  <dir>src/test/java</dir>
                </sourceDirs>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-antrun-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <pluginManagement>
          <plugins>
            <plugin>
              <artifactId>maven-antrun-plugin</artifactId>
              <dependencies>
                <dependency>
                  <groupId>dev.detekt</groupId>
                  <artifactId>detekt-cli</artifactId>
                  <version>2.0.0-alpha.6</version>
                </dependency>
              </dependencies>
              <executions>
                <execution>
                  <id>detekt</id>
                  <phase>verify</phase>
                  <goals>
                    <goal>run</goal>
                  </goals>
                  <configuration>
                    <target xmlns:if="ant:if">
                      <available property="has.sources" file="${project.basedir}/src"/>
                      <java if:set="has.sources" classname="dev.detekt.cli.Main" classpathref="maven.plugin.classpath"
                            fork="true" resultproperty="detekt.exit" outputproperty="detekt.findings">
                        <jvmarg value="-XX:TieredStopAtLevel=1"/>
                        <arg value="--build-upon-default-config"/>
                        <arg value="--config"/>
                        <arg path="${detekt.config}"/>
                        <arg value="--input"/>
                        <arg file="${project.basedir}/src"/>
                      </java>
                      <!-- The findings go in the failure's message, so that a quiet build shows them. -->
                      <condition property="detekt.failed">
                        <and>
                          <isset property="has.sources"/>
                          <not>
                            <equals arg1="${detekt.exit}" arg2="0"/>
                          </not>
                        </and>
                      </condition>
                      <fail if="detekt.failed" message="detekt:${line.separator}${detekt.findings}"/>
                    </target>
                  </configuration>
                </execution>
              </executions>
            </plugin>
          </plugins>
        </pluginManagement>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs>
                <arg>-Werror</arg>
                <arg>${javac.lint}</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>-XDaddTypeAnnotationsToSymbol=true</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xdoclint:all,-missing</arg>
                <arg>-Xplugin:ErrorProne ${nullaway}</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <!-- The last release that runs on JDK 17. -->
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <!-- 0.14 refuses JSpecify mode on JDK 17 before 17.0.19. -->
                  <version>0.12.15</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs>
                    <arg>-Werror</arg>
                    <arg>${javac.lint}</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>-XDaddTypeAnnotationsToSymbol=true</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>-Xplugin:ErrorProne -Xep:NullAway:OFF -Xep:RequireExplicitNullMarking:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <configuration>
              <java>
                <googleJavaFormat>
                  <version>${google-java-format.version}</version>
                </googleJavaFormat>
              </java>
              <kotlin>
                <ktlint>
                  <version>1.8.0</version>
                  <editorConfigPath>${maven.multiModuleProjectDirectory}/.editorconfig</editorConfigPath>
                </ktlint>
              </kotlin>
            </configuration>
            <executions>
              <execution>
                <id>format</id>
                <phase>verify</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <!-- Finds missing Javadoc. Doclint can too, but only if it may also demand every @param and @return. -->
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <dependencies>
              <dependency>
                <groupId>com.puppycrawl.tools</groupId>
                <artifactId>checkstyle</artifactId>
                <version>12.3.1</version>
              </dependency>
            </dependencies>
            <configuration>
              <skip>${library.checks.skip}</skip>
              <configLocation>${lint.config}/checkstyle.xml</configLocation>
              <excludes>module-info.java</excludes>
            </configuration>
            <executions>
              <execution>
                <id>javadoc</id>
                <phase>verify</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>animal-sniffer-maven-plugin</artifactId>
            <!-- The last release that runs on Maven 3.8. -->
            <version>1.28</version>
            <configuration>
              <skip>${library.checks.skip}</skip>
              <signature>
                <groupId>com.toasttab.android</groupId>
                <artifactId>gummy-bears-api-26</artifactId>
                <version>0.12.0</version>
              </signature>
              <ignores>
                <ignore>${android.exempt}</ignore>
              </ignores>
            </configuration>
            <executions>
              <execution>
                <id>android-api</id>
                <phase>verify</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>jdk-25</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <!-- The first release that Spotless accepts on JDK 25, so the closest in layout to the one above. -->
        <google-java-format.version>1.30.0</google-java-format.version>
      </properties>
    </profile>

    <!-- -Dquick: no linters. Its own output folder keeps a full build from taking unchecked classes as up to date. -->
    <profile>
      <id>quick</id>
      <activation>
        <property>
          <name>quick</name>
        </property>
      </activation>
      <properties>
        <!-- Takes the place of -Werror: an argument cannot be empty. -->
        <kotlin.warnings>-Xrender-internal-diagnostic-names</kotlin.warnings>
      </properties>
      <build>
        <directory>${project.basedir}/target/quick</directory>
      </build>
    </profile>

    <!-- Stops before the phases of the tests and linters, and takes Error Prone out of javac. -->
    <profile>
      <id>demo</id>
      <build>
        <defaultGoal>process-classes</defaultGoal>
        <directory>${project.basedir}/target/quick</directory>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration combine.self="override"/>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
