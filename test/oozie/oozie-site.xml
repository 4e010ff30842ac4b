<?xml version="1.0" encoding="UTF-8"?>
<!-- Oozie's engine on the one-node cluster. Its limits are the defaults. -->
<configuration>
  <property><name>oozie.service.JPAService.create.db.schema</name><value>true</value></property>
  <property><name>oozie.service.JPAService.jdbc.url</name><value>jdbc:derby:memory:oozie;create=true</value></property>
  <property><name>oozie.service.HadoopAccessorService.hadoop.configurations</name><value>*=${hadoop.home.dir}/etc/hadoop</value></property>
  <property><name>oozie.service.WorkflowAppService.system.libpath</name><value>/oozie/share/lib</value></property>
  <!-- No callback reaches this engine, so it asks after each action. -->
  <property><name>oozie.service.ActionCheckerService.action.check.interval</name><value>1</value></property>
  <property><name>oozie.service.ActionCheckerService.action.check.delay</name><value>1</value></property>
</configuration>
