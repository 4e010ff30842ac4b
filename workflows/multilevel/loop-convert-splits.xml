<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop convert-splits of Sunder's plan multilevel. It calls itself until the step convert-splits finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-multilevel-convert-splits">
  <parameters>
    <property><name>scope</name><description>where in the run this loop stands</description></property>
    <property><name>round</name><description>how many rounds have finished</description></property>
    <property><name>outputs</name><description>the output folder of the job just before</description></property>
  </parameters>

  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <configuration>
      <property><name>mapreduce.job.queuename</name><value>${queueName}</value></property>
      <property><name>mapreduce.output.fileoutputformat.compress</name><value>false</value></property>
    </configuration>
  </global>

  <start to="convert-splits"/>

  <action name="convert-splits">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>convert-splits</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.convert-splits</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=${outputs}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="go-on"/>
    <error to="failed"/>
  </action>

  <decision name="go-on">
    <switch>
      <case to="done">${wf:actionData('convert-splits')['remaining'] le 0}</case>
      <case to="endless">${round ge 1}</case>
      <default to="convert"/>
    </switch>
  </decision>

  <action name="convert">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.convert"/>
      </prepare>
      <streaming>
        <mapper>input-convert</mapper>
        <env>GOMEMLIMIT=${wf:actionData('convert-splits')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('convert-splits')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.convert</value></property>
        <property><name>mapreduce.job.reduces</name><value>0</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('convert-splits')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('convert-splits')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('convert-splits')['java']}</value></property>
      </configuration>
      <file>bin/input-convert#input-convert</file>
      <file>${firstNotNull(wf:actionData('convert-splits')['file.config'], 'workflow.xml#no-config')}</file>
      <file>${firstNotNull(wf:actionData('convert-splits')['file.assigned'], 'workflow.xml#no-assigned')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-convert-splits.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>convert=${workDir}/sunder-work/${scope}.${round}.convert</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop convert-splits has not ended after its 1 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
