<?xml version="1.0" encoding="UTF-8"?>
<!-- Two queues, each of which may use the whole node. -->
<configuration>
  <property><name>yarn.scheduler.capacity.root.queues</name><value>default,batch</value></property>
  <property><name>yarn.scheduler.capacity.root.default.capacity</name><value>50</value></property>
  <property><name>yarn.scheduler.capacity.root.default.user-limit-factor</name><value>2</value></property>
  <property><name>yarn.scheduler.capacity.root.batch.capacity</name><value>50</value></property>
  <property><name>yarn.scheduler.capacity.root.batch.user-limit-factor</name><value>2</value></property>

  <!-- A master lingers five seconds after its job, and must not hold up the next. -->
  <property><name>yarn.scheduler.capacity.maximum-am-resource-percent</name><value>0.7</value></property>

  <!-- There is no nearer node to wait for. -->
  <property><name>yarn.scheduler.capacity.node-locality-delay</name><value>0</value></property>
</configuration>
