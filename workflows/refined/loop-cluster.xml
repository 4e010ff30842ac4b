<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop cluster of Sunder's plan refined. It calls itself until the step cluster finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-refined-cluster">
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

  <start to="cluster"/>

  <action name="cluster">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>cluster</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.cluster</argument>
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
      <case to="done">${wf:actionData('cluster')['remaining'] le 0}</case>
      <case to="endless">${round ge 1}</case>
      <default to="cluster-pieces"/>
    </switch>
  </decision>

  <action name="cluster-pieces">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.cluster-pieces"/>
      </prepare>
      <streaming>
        <mapper>multilevel-cluster</mapper>
        <env>GOMEMLIMIT=${wf:actionData('cluster')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('cluster')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.cluster-pieces</value></property>
        <property><name>mapreduce.job.reduces</name><value>0</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>sunder.seed</name><value>${wf:actionData('cluster')['setting.seed']}</value></property>
        <property><name>sunder.round</name><value>${wf:actionData('cluster')['setting.round']}</value></property>
        <property><name>sunder.cap</name><value>${wf:actionData('cluster')['setting.cap']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('cluster')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('cluster')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('cluster')['java']}</value></property>
      </configuration>
      <file>bin/multilevel-cluster#multilevel-cluster</file>
      <file>${firstNotNull(wf:actionData('cluster')['file.clusters'], 'workflow.xml#no-clusters')}</file>
      <file>${firstNotNull(wf:actionData('cluster')['file.cluster-weights'], 'workflow.xml#no-cluster-weights')}</file>
      <file>${firstNotNull(wf:actionData('cluster')['file.weights'], 'workflow.xml#no-weights')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-cluster.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>cluster-pieces=${workDir}/sunder-work/${scope}.${round}.cluster-pieces</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop cluster has not ended after its 1 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
