<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop exact-degrees of Sunder's plan bifennel. It calls itself until the step exact-degrees finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-bifennel-exact-degrees">
  <parameters>
    <property><name>scope</name><description>where in the run this loop stands</description></property>
    <property><name>round</name><description>how many rounds have finished</description></property>
    <property><name>outputs</name><description>the folders of the jobs just before</description></property>
    <property><name>counters</name><description>the counters of those jobs</description></property>
  </parameters>

  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <configuration>
      <property><name>mapreduce.job.queuename</name><value>${queueName}</value></property>
      <property><name>mapreduce.output.fileoutputformat.compress</name><value>false</value></property>
    </configuration>
  </global>

  <start to="exact-degrees"/>

  <action name="exact-degrees">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>exact-degrees</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.exact-degrees</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=${outputs}</argument>
      <argument>--counters=${counters}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="go-on"/>
    <error to="failed"/>
  </action>

  <decision name="go-on">
    <switch>
      <case to="done">${wf:actionData('exact-degrees')['remaining'] le 0}</case>
      <case to="endless">${round ge 1}</case>
      <default to="count-degrees"/>
    </switch>
  </decision>

  <action name="count-degrees">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.count-degrees"/>
      </prepare>
      <streaming>
        <mapper>graph-degrees</mapper>
        <env>GOMEMLIMIT=${wf:actionData('exact-degrees')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('exact-degrees')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.count-degrees</value></property>
        <property><name>mapreduce.job.reduces</name><value>0</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('exact-degrees')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('exact-degrees')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('exact-degrees')['java']}</value></property>
      </configuration>
      <file>bin/graph-degrees#graph-degrees</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-exact-degrees.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>count-degrees=${workDir}/sunder-work/${scope}.${round}.count-degrees</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop exact-degrees has not ended after its 1 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
