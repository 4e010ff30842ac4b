<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop split-groups of Sunder's plan multilevel. It calls itself until the step split-groups finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-multilevel-split-groups">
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

  <start to="split-groups"/>

  <action name="split-groups">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>split-groups</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--keep-reason</argument>
      <argument>--key=${scope}.${round}.split-groups</argument>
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
      <case to="done">${wf:actionData('split-groups')['remaining'] le 0}</case>
      <case to="explain-endless">${round ge 1}</case>
      <default to="project-levels"/>
    </switch>
  </decision>

  <action name="project-levels">
    <sub-workflow>
      <app-path>${appDir}/loop-project-levels.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.project-levels</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="publish-parts"/>
    <error to="failed"/>
  </action>

  <action name="publish-parts">
    <sub-workflow>
      <app-path>${appDir}/loop-publish-parts.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.publish-parts</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-split-groups.xml</app-path>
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
      <argument>--message=the+loop+split-groups+has+not+ended+after+its+1+rounds</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="endless"/>
    <error to="endless"/>
  </action>

  <kill name="endless">
    <message>the loop split-groups has not ended after its 1 rounds</message>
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
