<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop uncoarsen of Sunder's plan multilevel. It calls itself until the step uncoarsen finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-multilevel-uncoarsen">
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

  <start to="uncoarsen"/>

  <action name="uncoarsen">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>uncoarsen</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.uncoarsen</argument>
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
      <case to="done">${wf:actionData('uncoarsen')['remaining'] le 0}</case>
      <case to="endless">${round ge 20}</case>
      <default to="refine"/>
    </switch>
  </decision>

  <action name="refine">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.refine"/>
      </prepare>
      <streaming>
        <mapper>multilevel-group</mapper>
        <reducer>multilevel-refine</reducer>
        <env>GOMEMLIMIT=${wf:actionData('uncoarsen')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('uncoarsen')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.refine</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('uncoarsen')['reducers']}</value></property>
        <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
        <property><name>stream.num.map.output.key.fields</name><value>3</value></property>
        <property><name>sunder.seed</name><value>${wf:actionData('uncoarsen')['setting.seed']}</value></property>
        <property><name>sunder.preset</name><value>${wf:actionData('uncoarsen')['setting.preset']}</value></property>
        <property><name>sunder.groups</name><value>${wf:actionData('uncoarsen')['setting.groups']}</value></property>
        <property><name>sunder.moves</name><value>${wf:actionData('uncoarsen')['setting.moves']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('uncoarsen')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('uncoarsen')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('uncoarsen')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('uncoarsen')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('uncoarsen')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('uncoarsen')['sort']}</value></property>
      </configuration>
      <file>bin/multilevel-group#multilevel-group</file>
      <file>bin/multilevel-refine#multilevel-refine</file>
      <file>${firstNotNull(wf:actionData('uncoarsen')['file.parts'], 'workflow.xml#no-parts')}</file>
      <file>${firstNotNull(wf:actionData('uncoarsen')['file.weights'], 'workflow.xml#no-weights')}</file>
      <file>${firstNotNull(wf:actionData('uncoarsen')['file.previous'], 'workflow.xml#no-previous')}</file>
      <file>${firstNotNull(wf:actionData('uncoarsen')['file.room'], 'workflow.xml#no-room')}</file>
      <file>${firstNotNull(wf:actionData('uncoarsen')['file.groups'], 'workflow.xml#no-groups')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-uncoarsen.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>refine=${workDir}/sunder-work/${scope}.${round}.refine</value></property>
        <property><name>counters</name><value>gain=${hadoop:counters('refine')['sunder']['gain']},cut=${hadoop:counters('refine')['sunder']['cut']}</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop uncoarsen has not ended after its 20 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
