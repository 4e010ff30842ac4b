<?xml version="1.0" encoding="UTF-8"?>
<!-- MapReduce on one node, with job defaults that suit many short jobs. -->
<configuration>
  <property><name>mapreduce.framework.name</name><value>yarn</value></property>
  <property><name>mapreduce.jobhistory.address</name><value>127.0.0.1:10020</value></property>
  <property><name>mapreduce.jobhistory.admin.address</name><value>127.0.0.1:0</value></property>
  <property><name>mapreduce.jobhistory.webapp.address</name><value>127.0.0.1:19888</value></property>
  <property><name>mapreduce.client.submit.file.replication</name><value>1</value></property>

  <!-- A small job runs inside its application master, which must have room for a task. -->
  <property><name>mapreduce.job.ubertask.enable</name><value>true</value></property>
  <property><name>yarn.app.mapreduce.am.resource.mb</name><value>2048</value></property>
  <property><name>yarn.app.mapreduce.am.command-opts</name><value>-Xmx512m</value></property>

  <!-- With one node, a second copy of a slow task only slows the first. -->
  <property><name>mapreduce.map.speculative</name><value>false</value></property>
  <property><name>mapreduce.reduce.speculative</name><value>false</value></property>

  <!-- These waits are a second each by default. -->
  <property><name>yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms</name><value>100</value></property>
  <property><name>mapreduce.client.progressmonitor.pollinterval</name><value>200</value></property>
</configuration>
