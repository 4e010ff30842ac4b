<?xml version="1.0" encoding="UTF-8"?>
<!-- A one-node cluster on loopback, with its data under its install. -->
<configuration>
  <property><name>fs.defaultFS</name><value>hdfs://127.0.0.1:9000</value></property>
  <property><name>hadoop.tmp.dir</name><value>${hadoop.home.dir}/data</value></property>

  <!-- The daemons start together, so each finds the others late. -->
  <property><name>ipc.client.connect.retry.interval</name><value>500</value></property>
  <property><name>ipc.client.connect.max.retries</name><value>20</value></property>
</configuration>
