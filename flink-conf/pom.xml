<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.streamfolio</groupId>
    <artifactId>streamfolio</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>streamfolio-flink-conf</artifactId>
  <description>Flink configuration profiles, packaged so that the product loads the very same files</description>

  <build>
    <resources>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>flink-conf</targetPath>
        <includes>
          <include>*/config.yaml</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
