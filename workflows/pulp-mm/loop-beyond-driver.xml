<?xml version="1.0" encoding="UTF-8"?>
<!-- The loop beyond-driver of Sunder's plan pulp-mm. It calls itself until the step beyond-driver finds no more work. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="sunder-pulp-mm-beyond-driver">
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

  <start to="beyond-driver"/>

  <action name="beyond-driver">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>beyond-driver</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.beyond-driver</argument>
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
      <case to="done">${wf:actionData('beyond-driver')['remaining'] le 0}</case>
      <case to="endless">${round ge 1}</case>
      <default to="exact-degrees"/>
    </switch>
  </decision>

  <action name="exact-degrees">
    <sub-workflow>
      <app-path>${appDir}/loop-exact-degrees.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.exact-degrees</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="set-limits"/>
    <error to="failed"/>
  </action>

  <action name="set-limits">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>set-limits</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.set-limits</argument>
      <argument>--round=${round}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="sweep"/>
    <error to="failed"/>
  </action>

  <action name="sweep">
    <sub-workflow>
      <app-path>${appDir}/loop-sweep.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.sweep</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="rebalance"/>
    <error to="failed"/>
  </action>

  <action name="rebalance">
    <sub-workflow>
      <app-path>${appDir}/loop-rebalance.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>scope</name><value>${scope}.${round}.rebalance</value></property>
        <property><name>round</name><value>0</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="order-measure"/>
    <error to="failed"/>
  </action>

  <action name="order-measure">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>order-measure</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.order-measure</argument>
      <argument>--round=${round}</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="measure"/>
    <error to="failed"/>
  </action>

  <action name="measure">
    <map-reduce>
      <prepare>
        <delete path="${workDir}/sunder-work/${scope}.${round}.measure"/>
      </prepare>
      <streaming>
        <mapper>graph-measure</mapper>
        <env>GOMEMLIMIT=${wf:actionData('order-measure')['heap']}</env>
      </streaming>
      <configuration>
        <property><name>mapred.input.dir</name><value>${wf:actionData('order-measure')['inputs']}</value></property>
        <property><name>mapred.output.dir</name><value>${workDir}/sunder-work/${scope}.${round}.measure</value></property>
        <property><name>mapreduce.job.reduces</name><value>0</value></property>
        <property><name>mapreduce.input.fileinputformat.split.minsize</name><value>9223372036854775807</value></property>
        <property><name>sunder.k</name><value>${wf:actionData('order-measure')['setting.k']}</value></property>
        <property><name>sunder.memory</name><value>${wf:actionData('order-measure')['memory']}</value></property>
        <property><name>mapreduce.map.memory.mb</name><value>${wf:actionData('order-measure')['container']}</value></property>
        <property><name>mapreduce.map.java.opts</name><value>${wf:actionData('order-measure')['java']}</value></property>
      </configuration>
      <file>bin/graph-measure#graph-measure</file>
      <file>${firstNotNull(wf:actionData('order-measure')['file.parts'], 'workflow.xml#no-parts')}</file>
    </map-reduce>
    <ok to="record-quality"/>
    <error to="failed"/>
  </action>

  <action name="record-quality">
    <shell xmlns="uri:oozie:shell-action:1.0">
      <configuration>
        <property><name>oozie.launcher.memory.mb</name><value>${launcherMemory}</value></property>
      </configuration>
      <exec>sunder</exec>
      <argument>workflow</argument>
      <argument>step</argument>
      <argument>record-quality</argument>
      <argument>--work-dir=${workDir}</argument>
      <argument>--key=${scope}.${round}.record-quality</argument>
      <argument>--round=${round}</argument>
      <argument>--outputs=measure=${workDir}/sunder-work/${scope}.${round}.measure</argument>
      <env-var>HADOOP_USER_NAME=${wf:user()}</env-var>
      <file>bin/sunder#sunder</file>
      <capture-output/>
    </shell>
    <ok to="next-round"/>
    <error to="failed"/>
  </action>

  <action name="next-round">
    <sub-workflow>
      <app-path>${appDir}/loop-beyond-driver.xml</app-path>
      <propagate-configuration/>
      <configuration>
        <property><name>round</name><value>${round + 1}</value></property>
        <property><name>outputs</name><value>none</value></property>
        <property><name>counters</name><value>none</value></property>
      </configuration>
    </sub-workflow>
    <ok to="done"/>
    <error to="failed"/>
  </action>

  <kill name="endless">
    <message>the loop beyond-driver has not ended after its 1 rounds</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()}: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="done"/>
</workflow-app>
