<?xml version="1.0" encoding="UTF-8"?>
<!-- Sunder's plan refined, as written by "sunder workflow export". -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-refined">
  <parameters>
    <!-- These stand for the arguments and flags of "sunder partition-edges". An empty one is not given. -->
    <property><name>input</name></property>
    <property><name>k</name></property>
    <property><name>output</name></property>
    <property><name>format</name><value></value></property>
    <property><name>columns</name><value></value></property>
    <property><name>unweighted</name><value>false</value></property>
    <property><name>ids</name><value></value></property>
    <property><name>separator</name><value></value></property>
    <property><name>header</name><value></value></property>
    <property><name>decimal</name><value></value></property>
    <property><name>skipBadLines</name><value>false</value></property>
    <property><name>missing</name><value></value></property>
    <property><name>vertices</name><value></value></property>
    <property><name>oneSided</name><value>false</value></property>
    <property><name>favourite</name><value></value></property>
    <property><name>imbalance</name><value>0.03</value></property>
    <property><name>outputFormat</name><value></value></property>
    <property><name>overwrite</name><value>false</value></property>
    <property><name>masters</name><value></value></property>
    <property><name>driverMemory</name><value>2GiB</value></property>
    <property><name>taskMemory</name><value>1GiB</value></property>
    <property><name>reducers</name><value></value></property>
    <property><name>seed</name><value>1</value></property>

    <property><name>workDir</name><description>a folder for the files between the steps</description></property>
    <property><name>appDir</name><description>the folder of this file</description></property>
    <property><name>queueName</name><value>default</value><description>the YARN queue of the jobs</description></property>
    <property><name>launcherMemory</name><value>3072</value><description>MiB for the container of a driver step: driverMemory and 1 GiB more</description></property>
  </parameters>

  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <configuration>
      <property><name>mapreduce.job.queuename</name><value>${queueName}</value></property>
      <property><name>mapreduce.output.fileoutputformat.compress</name><value>false</value></property>
    </configuration>
  </global>

  <start to="begin"/>

  <action name="begin">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>begin</argument>
      <argument>--algorithm=refined</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--run=${wf:id()}</argument>
      <argument>--workflow-version=1</argument>
      <argument>input=${input}</argument>
      <argument>k=${k}</argument>
      <argument>output=${output}</argument>
      <argument>format=${format}</argument>
      <argument>columns=${columns}</argument>
      <argument>unweighted=${unweighted}</argument>
      <argument>ids=${ids}</argument>
      <argument>separator=${separator}</argument>
      <argument>header=${header}</argument>
      <argument>decimal=${decimal}</argument>
      <argument>skipBadLines=${skipBadLines}</argument>
      <argument>missing=${missing}</argument>
      <argument>vertices=${vertices}</argument>
      <argument>oneSided=${oneSided}</argument>
      <argument>favourite=${favourite}</argument>
      <argument>imbalance=${imbalance}</argument>
      <argument>outputFormat=${outputFormat}</argument>
      <argument>overwrite=${overwrite}</argument>
      <argument>masters=${masters}</argument>
      <argument>driverMemory=${driverMemory}</argument>
      <argument>taskMemory=${taskMemory}</argument>
      <argument>reducers=${reducers}</argument>
      <argument>seed=${seed}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="read-input"/>
    <error to="failed"/>
  </action>

  <action name="read-input">
    <sub-workflow>
      <app-path>${appDir}/loop-read-input.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>read-input</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="number-vertices"/>
    <error to="failed"/>
  </action>

  <action name="number-vertices">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>number-vertices</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=number-vertices</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="build-graph"/>
    <error to="failed"/>
  </action>

  <action name="build-graph">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/build-graph"/>
      </prepare>
      <streaming>
        <mapper>graph-arcs</mapper>
        <reducer>graph-adjacency</reducer>
        <env>GOMEMLIMIT=${wf:actionData('number-vertices')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('number-vertices')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/build-graph</value></property>
        <property><name>mapreduce.job.reduces</name><value>${wf:actionData('number-vertices')['reducers']}</value></property>
        <property><name>sunder.weighted</name><value>${wf:actionData('number-vertices')['setting.weighted']}</value></property>
        <property><name>sunder.decimals</name><value>${wf:actionData('number-vertices')['setting.decimals']}</value></property>
        <property><name>sunder.mirrored</name><value>${wf:actionData('number-vertices')['setting.mirrored']}</value></property>
        <property><name>sunder.directed</name><value>${wf:actionData('number-vertices')['setting.directed']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('number-vertices')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('number-vertices')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('number-vertices')['java']}</value></property>
        <property><name>mapreduce.reduce.memory.mb</name><value>${wf:actionData('number-vertices')['container']}</value></property>
        <property><name>mapreduce.reduce.java.opts</name><value>${wf:actionData('number-vertices')['java']}</value></property>
        <property><name>mapreduce.task.io.sort.mb</name><value>${wf:actionData('number-vertices')['sort']}</value></property>
      </configuration>
      <file>bin/graph-arcs#graph-arcs</file>
      <file>bin/graph-adjacency#graph-adjacency</file>
      <file>${firstNotNull(wf:actionData('number-vertices')['file.format'], 'workflow.xml#no-format')}</file>
      <file>${firstNotNull(wf:actionData('number-vertices')['file.keys'], 'workflow.xml#no-keys')}</file>
      <file>${firstNotNull(wf:actionData('number-vertices')['file.ranges'], 'workflow.xml#no-ranges')}</file>
    </map-reduce>
    <ok to="record-graph"/>
    <error to="failed"/>
  </action>

  <action name="record-graph">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>record-graph</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=record-graph</argument>
      <argument>--outputs=build-graph=${workDir}/sunder-work/build-graph</argument>
      <argument>--counters=edges=${hadoop:counters('build-graph')['sunder']['edges']},arcs=${hadoop:counters('build-graph')['sunder']['arcs']},loops=${hadoop:counters('build-graph')['sunder']['loops']},repeats=${hadoop:counters('build-graph')['sunder']['repeats']},reversed=${hadoop:counters('build-graph')['sunder']['reversed']},one_way=${hadoop:counters('build-graph')['sunder']['one_way']}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="edges-beyond-driver"/>
    <error to="failed"/>
  </action>

  <action name="edges-beyond-driver">
    <sub-workflow>
      <app-path>${appDir}/loop-edges-beyond-driver.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>edges-beyond-driver</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="summarize"/>
    <error to="failed"/>
  </action>

  <action name="summarize">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>summarize</argument>
      <argument>--work-dir=${workDir}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="clean-up"/>
    <error to="failed"/>
  </action>

  <action name="clean-up">
    <fs>
      <delete path="${workDir}/sunder-work"/>
    </fs>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
