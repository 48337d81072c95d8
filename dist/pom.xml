<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.streamfolio</groupId>
    <artifactId>streamfolio</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>streamfolio-dist</artifactId>
  <packaging>pom</packaging>
  <description>Everything that the launcher runs</description>

  <dependencies>
    <dependency>
      <groupId>io.streamfolio</groupId>
      <artifactId>streamfolio-sandbox</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <stripVersion>true</stripVersion>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
