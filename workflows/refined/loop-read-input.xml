<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop read-input of Sunder's plan refined. It calls itself until the step read-input finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-refined-read-input">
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

  <start to="read-input"/>

  <action name="read-input">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>read-input</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.read-input</argument>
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
      <case to="done">${wf:actionData('read-input')['remaining'] le 0}</case>
      <case to="endless">${round ge 6}</case>
      <default to="collect-ids"/>
    </switch>
  </decision>

  <action name="collect-ids">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.collect-ids"/>
      </prepare>
      <streaming>
        <mapper>graph-ids</mapper>
        <reducer>graph-dictionary</reducer>
        <env>GOMEMLIMIT=${wf:actionData('read-input')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('read-input')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.collect-ids</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('read-input')['reducers']}</value></property>
        <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
        <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
        <property><name>stream.num.map.output.key.fields</name><value>2</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('read-input')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('read-input')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('read-input')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('read-input')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('read-input')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('read-input')['sort']}</value></property>
      </configuration>
      <file>bin/graph-ids#graph-ids</file>
      <file>bin/graph-dictionary#graph-dictionary</file>
      <file>${firstNotNull(wf:actionData('read-input')['file.format'], 'workflow.xml#no-format')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-read-input.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>collect-ids=${workDir}/sunder-work/${scope}.${round}.collect-ids</value></property>
        <property><name>counters</name><value>bad_lines=${hadoop:counters('collect-ids')['sunder']['bad_lines']},collisions=${hadoop:counters('collect-ids')['sunder']['collisions']}</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop read-input has not ended after its 6 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
