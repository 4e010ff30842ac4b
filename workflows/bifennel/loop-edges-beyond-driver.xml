<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop edges-beyond-driver of Sunder's plan bifennel. It calls itself until the step edges-beyond-driver finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-bifennel-edges-beyond-driver">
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

  <start to="edges-beyond-driver"/>

  <action name="edges-beyond-driver">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>edges-beyond-driver</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--keep-reason</argument>
      <argument>--key=${scope}.${round}.edges-beyond-driver</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=${outputs}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="go-on"/>
    <error to="explain"/>
  </action>

  <decision name="go-on">
    <switch>
      <case to="done">${wf:actionData('edges-beyond-driver')['remaining'] le 0}</case>
      <case to="explain-endless">${round ge 1}</case>
      <default to="stream"/>
    </switch>
  </decision>

  <action name="stream">
    <sub-workflow>
      <app-path>${appDir}/loop-stream.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.stream</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="settle-edges"/>
    <error to="failed"/>
  </action>

  <action name="settle-edges">
    <sub-workflow>
      <app-path>${appDir}/loop-settle-edges.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.settle-edges</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-edges-beyond-driver.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <action name="explain-endless">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>explain</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--action=${scope}</argument>
      <argument>--message=the+loop+edges-beyond-driver+has+not+ended+after+its+1+rounds</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="endless"/>
    <error to="endless"/>
  </action>

  <kill name="endless">
    <message>the loop edges-beyond-driver has not ended after its 1 rounds</message>
  </kill>

  <!-- Oozie keeps no message of a shell action or a sub-workflow, so the reason travels in a file. -->
  <action name="explain">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>explain</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--message=${urlEncode(wf:errorMessage(wf:lastErrorNode()))}</argument>
      <argument>--id=${wf:actionExternalId(wf:lastErrorNode())}</argument>
      <argument>--action=${scope}.${wf:lastErrorNode()}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="explained"/>
    <error to="failed"/>
  </action>

  <kill name="explained">
    <message>${wf:actionData('explain')['reason']}</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
