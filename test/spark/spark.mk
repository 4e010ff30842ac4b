SPARK_DIR := $(CACHE)/spark

.PHONY: spark

spark: build $(SPARK_DIR)/classpath ## PageRank in Spark and GraphX, on Sunder's parts and on hashed ones
	test/spark/compare $(SPARK_DIR)/classpath $(SPARK)

$(SPARK_DIR)/classpath: test/spark/pom.xml
	mvn --batch-mode --quiet --file $< dependency:build-classpath -Dmdep.outputFile=$@
	touch $@
