<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop stream of Sunder's plan bifennel. It calls itself until the step stream finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-bifennel-stream">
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

  <start to="stream"/>

  <action name="stream">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>stream</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--keep-reason</argument>
      <argument>--key=${scope}.${round}.stream</argument>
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
      <case to="done">${wf:actionData('stream')['remaining'] le 0}</case>
      <case to="explain-endless">${round ge 6}</case>
      <default to="deal-nets"/>
    </switch>
  </decision>

  <action name="deal-nets">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.deal-nets"/>
      </prepare>
      <streaming>
        <mapper>range-route</mapper>
        <reducer>bifennel-deal</reducer>
        <env>GOMEMLIMIT=${wf:actionData('stream')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${replaceAll(wf:actionData('stream')['inputs'], '@workDir@', workDir)}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.deal-nets</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('stream')['reducers']}</value></property>
        <property><name>mapred.input.format.class</name><value>org.apache.hadoop.mapred.lib.CombineTextInputFormat</value></property>
        <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
        <property><name>mapreduce.input.fileinputformat.split.maxsize</name><value>134217728</value></property>
        <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
        <property><name>stream.map.input.ignoreKey</name><value>true</value></property>
        <property><name>stream.num.map.output.key.fields</name><value>3</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('stream')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('stream')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('stream')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('stream')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('stream')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('stream')['sort']}</value></property>
      </configuration>
      <file>bin/range-route#range-route</file>
      <file>bin/bifennel-deal#bifennel-deal</file>
      <file>${firstNotNull(wf:actionData('stream')['file.config'], 'workflow.xml#no-config')}</file>
      <file>${firstNotNull(wf:actionData('stream')['file.assigned'], 'workflow.xml#no-assigned')}</file>
    </map-reduce>
    <ok to="order-stream"/>
    <error to="explain"/>
  </action>

  <action name="order-stream">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>order-stream</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--keep-reason</argument>
      <argument>--key=${scope}.${round}.order-stream</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=deal-nets=${workDir}/sunder-work/${scope}.${round}.deal-nets</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="place"/>
    <error to="explain"/>
  </action>

  <action name="place">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.place"/>
      </prepare>
      <streaming>
        <mapper>range-route</mapper>
        <reducer>bifennel-place</reducer>
        <env>GOMEMLIMIT=${wf:actionData('order-stream')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${replaceAll(wf:actionData('order-stream')['inputs'], '@workDir@', workDir)}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.place</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('order-stream')['reducers']}</value></property>
        <property><name>mapred.input.format.class</name><value>org.apache.hadoop.mapred.lib.CombineTextInputFormat</value></property>
        <property><name>mapred.partitioner.class</name><value>org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner</value></property>
        <property><name>mapreduce.input.fileinputformat.split.maxsize</name><value>134217728</value></property>
        <property><name>mapreduce.partition.keypartitioner.options</name><value>-k1,1</value></property>
        <property><name>stream.map.input.ignoreKey</name><value>true</value></property>
        <property><name>stream.num.map.output.key.fields</name><value>3</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('order-stream')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('order-stream')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('order-stream')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('order-stream')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('order-stream')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('order-stream')['sort']}</value></property>
      </configuration>
      <file>bin/range-route#range-route</file>
      <file>bin/bifennel-place#bifennel-place</file>
      <file>${firstNotNull(wf:actionData('order-stream')['file.config'], 'workflow.xml#no-config')}</file>
      <file>${firstNotNull(wf:actionData('order-stream')['file.assigned'], 'workflow.xml#no-assigned')}</file>
    </map-reduce>
    <ok to="next-round"/>
    <error to="explain"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-stream.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>place=${workDir}/sunder-work/${scope}.${round}.place</value></property>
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
      <argument>--message=the+loop+stream+has+not+ended+after+its+6+rounds</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="endless"/>
    <error to="endless"/>
  </action>

  <kill name="endless">
    <message>the loop stream has not ended after its 6 rounds</message>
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
