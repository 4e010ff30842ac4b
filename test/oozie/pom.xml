<?xml version="1.0" encoding="UTF-8"?>
<!-- The jars of Oozie's engine, without the Hadoop that it was built for. Nothing is built from this file. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>sunder</groupId>
  <artifactId>oozie</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <properties>
    <oozie>5.2.1</oozie>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.apache.oozie</groupId><artifactId>oozie-core</artifactId><version>${oozie}</version>
      <exclusions>
        <exclusion><groupId>org.apache.hadoop</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.apache.hive</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.apache.hive.hcatalog</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.apache.hbase</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.apache.activemq</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.apache.xmlgraphics</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>javax.jms</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.sun.jdmk</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.sun.jmx</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>guru.nidi</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.oozie</groupId><artifactId>oozie-sharelib-oozie</artifactId><version>${oozie}</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.oozie</groupId><artifactId>oozie-sharelib-streaming</artifactId><version>${oozie}</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>
</project>
