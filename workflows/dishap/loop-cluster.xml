<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop cluster of Sunder's plan dishap. It calls itself until the step cluster finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-dishap-cluster">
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
      <case to="endless">${round ge 9}</case>
      <default to="pick"/>
    </switch>
  </decision>

  <action name="pick">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.pick"/>
      </prepare>
      <streaming>
        <mapper>dishap-pick</mapper>
        <env>GOMEMLIMIT=${wf:actionData('cluster')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('cluster')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.pick</value></property>
        <property><name>mapreduce.job.reduces</name><value>0</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>sunder.seed</name><value>${wf:actionData('cluster')['setting.seed']}</value></property>
        <property><name>sunder.cap</name><value>${wf:actionData('cluster')['setting.cap']}</value></property>
        <property><name>sunder.linkage</name><value>${wf:actionData('cluster')['setting.linkage']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('cluster')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('cluster')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('cluster')['java']}</value></property>
      </configuration>
      <file>bin/dishap-pick#dishap-pick</file>
      <file>${firstNotNull(wf:actionData('cluster')['file.weights'], 'workflow.xml#no-weights')}</file>
    </map-reduce>
    <ok to="merge-picks"/>
    <error to="failed"/>
  </action>

  <action name="merge-picks">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>merge-picks</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.merge-picks</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=pick=${workDir}/sunder-work/${scope}.${round}.pick</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="contract"/>
    <error to="failed"/>
  </action>

  <action name="contract">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.contract"/>
      </prepare>
      <streaming>
        <mapper>graph-contract</mapper>
        <reducer>graph-adjacency</reducer>
        <env>GOMEMLIMIT=${wf:actionData('merge-picks')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('merge-picks')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.contract</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('merge-picks')['reducers']}</value></property>
        <property><name>sunder.merge</name><value>${wf:actionData('merge-picks')['setting.merge']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('merge-picks')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('merge-picks')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('merge-picks')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('merge-picks')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('merge-picks')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('merge-picks')['sort']}</value></property>
      </configuration>
      <file>bin/graph-contract#graph-contract</file>
      <file>bin/graph-adjacency#graph-adjacency</file>
      <file>${firstNotNull(wf:actionData('merge-picks')['file.clusters'], 'workflow.xml#no-clusters')}</file>
      <file>${firstNotNull(wf:actionData('merge-picks')['file.ranges'], 'workflow.xml#no-ranges')}</file>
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
        <property><name>outputs</name><value>contract=${workDir}/sunder-work/${scope}.${round}.contract</value></property>
        <property><name>counters</name><value>edges=${hadoop:counters('contract')['sunder']['edges']},arcs=${hadoop:counters('contract')['sunder']['arcs']}</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop cluster has not ended after its 9 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
