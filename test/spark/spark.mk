SPARK_DIR := $(CACHE)/spark

.PHONY: spark

spark: build $(SPARK_DIR)/example.jar ## PageRank in Spark and GraphX, on Sunder's parts and on hashed ones
	test/spark/compare $(SPARK_DIR) $(SPARK)

$(SPARK_DIR)/classpath: test/spark/pom.xml
	mvn --batch-mode --quiet --file $< dependency:build-classpath -Dmdep.outputFile=$@
	touch $@

$(SPARK_DIR)/example.jar: $(wildcard test/spark/*.scala) $(SPARK_DIR)/classpath
	java -cp "$$(cat $(SPARK_DIR)/classpath)" scala.tools.nsc.Main -usejavacp -Xlint -Werror -d $@ test/spark/*.scala
