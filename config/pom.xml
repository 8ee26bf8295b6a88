<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sqhd</groupId>
    <artifactId>sqhd-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sqhd-config</artifactId>
  <description>Scenario text to a validated problem, or to messages that say what to fix</description>

  <dependencies>
    <dependency>
      <groupId>org.sqhd</groupId>
      <artifactId>sqhd-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.typesafe</groupId>
      <artifactId>config</artifactId>
    </dependency>
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>../examples</directory>
        <targetPath>org/sqhd/config/examples</targetPath>
        <includes>
          <include>*.conf</include>
          <include>*.csv</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
