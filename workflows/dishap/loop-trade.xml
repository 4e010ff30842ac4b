<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop trade of Sunder's plan dishap. It calls itself until the step trade finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-dishap-trade">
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

  <start to="trade"/>

  <action name="trade">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>trade</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.trade</argument>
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
      <case to="done">${wf:actionData('trade')['remaining'] le 0}</case>
      <case to="endless">${round ge 21}</case>
      <default to="meet"/>
    </switch>
  </decision>

  <action name="meet">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.meet"/>
      </prepare>
      <streaming>
        <mapper>dishap-bid</mapper>
        <reducer>dishap-trade</reducer>
        <env>GOMEMLIMIT=${wf:actionData('trade')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('trade')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.meet</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('trade')['reducers']}</value></property>
        <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
        <property><name>stream.num.map.output.key.fields</name><value>4</value></property>
        <property><name>sunder.seed</name><value>${wf:actionData('trade')['setting.seed']}</value></property>
        <property><name>sunder.slices</name><value>${wf:actionData('trade')['setting.slices']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('trade')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('trade')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('trade')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('trade')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('trade')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('trade')['sort']}</value></property>
      </configuration>
      <file>bin/dishap-bid#dishap-bid</file>
      <file>bin/dishap-trade#dishap-trade</file>
      <file>${firstNotNull(wf:actionData('trade')['file.parts'], 'workflow.xml#no-parts')}</file>
      <file>${firstNotNull(wf:actionData('trade')['file.weights'], 'workflow.xml#no-weights')}</file>
      <file>${firstNotNull(wf:actionData('trade')['file.slices'], 'workflow.xml#no-slices')}</file>
      <file>${firstNotNull(wf:actionData('trade')['file.room'], 'workflow.xml#no-room')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-trade.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>meet=${workDir}/sunder-work/${scope}.${round}.meet</value></property>
        <property><name>counters</name><value>cut=${hadoop:counters('meet')['sunder']['cut']}</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop trade has not ended after its 21 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
