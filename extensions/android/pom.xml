<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.asyncstate</groupId>
    <artifactId>asyncstate-extensions</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>asyncstate-android</artifactId>
  <name>asyncstate Android</name>
  <description>Signals, storage, saved arguments and lifecycles on Android.</description>

  <properties>
    <lifecycle.version>2.9.4</lifecycle.version>
    <android.exempt>androidx.*</android.exempt>
    <!-- Android's classes name annotations that are in no jar. -->
    <javac.lint>-Xlint:all,-processing,-serial,-try,-path,-classfile</javac.lint>
    <aars>${project.build.directory}/aars</aars>
    <androidx.classes>${project.build.directory}/androidx</androidx.classes>
    <android.runtimes>${project.build.directory}/runtimes</android.runtimes>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.asyncstate</groupId>
      <artifactId>asyncstate-core</artifactId>
    </dependency>

    <!-- Maven cannot follow an AAR's dependencies, so each is named. -->
    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-common-jvm</artifactId>
      <version>${lifecycle.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-livedata-core</artifactId>
      <version>${lifecycle.version}</version>
      <type>aar</type>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-viewmodel-savedstate-android</artifactId>
      <version>${lifecycle.version}</version>
      <type>aar</type>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.savedstate</groupId>
      <artifactId>savedstate-android</artifactId>
      <version>1.3.1</version>
      <type>aar</type>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-stdlib</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>androidx.annotation</groupId>
      <artifactId>annotation-jvm</artifactId>
      <version>1.9.1</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-viewmodel-android</artifactId>
      <version>${lifecycle.version}</version>
      <type>aar</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-runtime-android</artifactId>
      <version>${lifecycle.version}</version>
      <type>aar</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.core</groupId>
      <artifactId>core</artifactId>
      <version>1.13.1</version>
      <type>aar</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.core</groupId>
      <artifactId>core-ktx</artifactId>
      <version>1.13.1</version>
      <type>aar</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.arch.core</groupId>
      <artifactId>core-runtime</artifactId>
      <version>2.2.0</version>
      <type>aar</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>androidx.arch.core</groupId>
      <artifactId>core-common</artifactId>
      <version>2.2.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.asyncstate</groupId>
      <artifactId>asyncstate-coroutines</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlinx</groupId>
      <artifactId>kotlinx-coroutines-android</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>robolectric</artifactId>
      <version>4.18.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <version>4.13.2</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- Last, as it holds old copies of other libraries. Animal Sniffer keeps the calls to API 26. -->
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all</artifactId>
      <version>14-robolectric-10818077</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <id>aars</id>
            <phase>initialize</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeTypes>aar</includeTypes>
              <stripVersion>true</stripVersion>
              <outputDirectory>${aars}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>jars</id>
            <phase>initialize</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>compile</includeScope>
              <excludeTypes>aar</excludeTypes>
              <outputProperty>compile.jars</outputProperty>
            </configuration>
          </execution>
          <!-- With these at hand, Robolectric downloads nothing itself. -->
          <execution>
            <id>runtimes</id>
            <phase>process-test-classes</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <skip>${maven.test.skip}</skip>
              <outputDirectory>${android.runtimes}</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>org.robolectric</groupId>
                  <artifactId>android-all-instrumented</artifactId>
                  <version>8.0.0_r4-robolectric-r1-i7</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.robolectric</groupId>
                  <artifactId>android-all-instrumented</artifactId>
                  <version>14-robolectric-10818077-i7</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Maven puts no AAR on a class path, so their classes are unpacked and named by hand. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>androidx</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <macrodef name="classes">
                  <attribute name="of"/>
                  <sequential>
                    <unzip src="${aars}/@{of}.aar" dest="${aars}/@{of}">
                      <patternset includes="classes.jar"/>
                    </unzip>
                    <unzip src="${aars}/@{of}/classes.jar" dest="${androidx.classes}" overwrite="false"/>
                  </sequential>
                </macrodef>
                <classes of="lifecycle-livedata-core"/>
                <classes of="lifecycle-viewmodel-savedstate-android"/>
                <classes of="savedstate-android"/>
                <classes of="lifecycle-viewmodel-android"/>
                <classes of="lifecycle-runtime-android"/>
                <classes of="core"/>
                <classes of="core-ktx"/>
                <classes of="core-runtime"/>
                <classes of="monitor"/>
                <classes of="espresso-idling-resource"/>
                <copy todir="${project.build.testOutputDirectory}">
                  <fileset dir="${androidx.classes}"/>
                </copy>
                <!-- For the checks that list, dex and shrink this module. -->
                <echo file="${project.build.directory}/classpath.txt" encoding="UTF-8" message="${androidx.classes}${path.separator}${compile.jars}"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- For the tests alone: one of the manual's ViewModels is in Kotlin. -->
      <plugin>
        <groupId>org.jetbrains.kotlin</groupId>
        <artifactId>kotlin-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>compile</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-classpath</arg>
                <arg>${androidx.classes}${path.separator}${compile.jars}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-XX:TieredStopAtLevel=1 --add-opens=java.base/java.io=ALL-UNNAMED --add-opens=java.base/jdk.internal.access=ALL-UNNAMED</argLine>
          <includes>
            <include>dev/asyncstate/**/*Test.*</include>
          </includes>
          <systemPropertyVariables>
            <robolectric.offline>true</robolectric.offline>
            <robolectric.dependency.dir>${android.runtimes}</robolectric.dependency.dir>
            <robolectric.conscryptMode>OFF</robolectric.conscryptMode>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <!-- Android's classes are in no module, so there is no module-info.java. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>dev.asyncstate.android</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <version>3.12.0</version>
        <configuration>
          <doclint>all,-missing</doclint>
          <detectJavaApiLink>false</detectJavaApiLink>
          <detectOfflineLinks>false</detectOfflineLinks>
          <locale>en</locale>
          <notimestamp>true</notimestamp>
          <quiet>true</quiet>
          <legacyMode>true</legacyMode>
          <bottom>${project.organization.name}. Licensed under Apache-2.0.</bottom>
          <additionalJOption>-J-XX:TieredStopAtLevel=1</additionalJOption>
          <additionalOptions>-classpath '${androidx.classes}${path.separator}${compile.jars}'</additionalOptions>
        </configuration>
        <executions>
          <execution>
            <id>docs</id>
            <phase>${publish.phase}</phase>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>animal-sniffer-maven-plugin</artifactId>
        <version>1.28</version>
        <configuration>
          <!-- What a dependency holds would otherwise pass unchecked. -->
          <excludeDependencies>
            <excludeDependency>org.robolectric:android-all</excludeDependency>
          </excludeDependencies>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- -Dcentral.only is for a default repository that mirrors androidx. -->
    <profile>
      <id>google</id>
      <activation>
        <property>
          <name>!central.only</name>
        </property>
      </activation>
      <repositories>
        <repository>
          <id>google</id>
          <url>https://maven.google.com</url>
        </repository>
      </repositories>
    </profile>
  </profiles>
</project>
