<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop coarsen of Sunder's plan refined. It calls itself until the step coarsen finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-refined-coarsen">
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

  <start to="coarsen"/>

  <action name="coarsen">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>coarsen</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.coarsen</argument>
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
      <case to="done">${wf:actionData('coarsen')['remaining'] le 0}</case>
      <case to="endless">${round ge 10}</case>
      <default to="cluster"/>
    </switch>
  </decision>

  <action name="cluster">
    <sub-workflow>
      <app-path>${appDir}/loop-cluster.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.cluster</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="order-contraction"/>
    <error to="failed"/>
  </action>

  <action name="order-contraction">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>order-contraction</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.order-contraction</argument>
      <argument>--round=${round}</argument>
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
        <env>GOMEMLIMIT=${wf:actionData('order-contraction')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('order-contraction')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.contract</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('order-contraction')['reducers']}</value></property>
        <property><name>sunder.merge</name><value>${wf:actionData('order-contraction')['setting.merge']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('order-contraction')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('order-contraction')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('order-contraction')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('order-contraction')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('order-contraction')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('order-contraction')['sort']}</value></property>
      </configuration>
      <file>bin/graph-contract#graph-contract</file>
      <file>bin/graph-adjacency#graph-adjacency</file>
      <file>${firstNotNull(wf:actionData('order-contraction')['file.clusters'], 'workflow.xml#no-clusters')}</file>
      <file>${firstNotNull(wf:actionData('order-contraction')['file.ranges'], 'workflow.xml#no-ranges')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-coarsen.xml</app-path>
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
    <message>the loop coarsen has not ended after its 10 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
