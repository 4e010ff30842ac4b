import org.apache.spark.broadcast.Broadcast
import org.apache.spark.rdd.RDD
import org.apache.spark.{Partitioner, SparkContext}

import scala.collection.mutable

/** Sends each vertex to the part that `sunder partition` gave it. */
final class SunderPartitioner(parts: Broadcast[mutable.LongMap[Int]]) extends Partitioner {
  override val numPartitions: Int = parts.value.values.max + 1
  override def getPartition(vertex: Any): Int = parts.value(vertex.asInstanceOf[Long])
}

object VertexParts {

  /** Reads lines of `vertex<TAB>part`. */
  def load(spark: SparkContext, path: String): Partitioner = {
    val rows = spark.textFile(path).map(_.split('\t')).map(row => row(0).toLong -> row(1).toInt)
    new SunderPartitioner(spark.broadcast(mutable.LongMap.from(rows.collect())))
  }

  /** Reads an undirected edge list, and stores each vertex's neighbours in its partition. */
  def neighbours(spark: SparkContext, path: String, partitioner: Partitioner): RDD[(Long, Array[Long])] =
    spark
      .textFile(path)
      .map(_.split('\t').take(2).map(_.toLong))
      .flatMap(ends => Seq(ends(0) -> ends(1), ends(1) -> ends(0)))
      .groupByKey(partitioner)
      .mapValues(_.toArray)
      .cache()

  /** Each partition adds up its shares for a vertex before the shuffle, so a vertex costs one
    * record for each partition that holds a neighbour of it. That is what a low cut saves.
    */
  def pageRank(neighbours: RDD[(Long, Array[Long])], iterations: Int): RDD[(Long, Double)] =
    (1 to iterations).foldLeft(neighbours.mapValues(_ => 1.0)) { (ranks, _) =>
      neighbours
        .join(ranks)
        .flatMap { case (_, (targets, rank)) => targets.iterator.map(_ -> rank / targets.length) }
        .reduceByKey(neighbours.partitioner.get, _ + _)
        .mapValues(0.15 + 0.85 * _)
    }
}
