import java.util.concurrent.Semaphore
import java.util.concurrent.atomic.AtomicLong

import org.apache.spark.graphx.PartitionStrategy.{EdgePartition1D, EdgePartition2D, RandomVertexCut}
import org.apache.spark.graphx.{Graph, GraphXUtils}
import org.apache.spark.rdd.RDD
import org.apache.spark.scheduler.{SparkListener, SparkListenerJobStart, SparkListenerTaskEnd}
import org.apache.spark.{HashPartitioner, Partitioner, SparkConf, SparkContext}

/** Runs PageRank on Sunder's parts and on Spark's own, and prints what an iteration costs.
  *
  * usage: Compare vertices EDGES PARTS, or Compare edges EDGE-PARTS K
  */
object Compare {
  private val Iterations = sys.env.getOrElse("ITERATIONS", "10").toInt
  private val WarmUpIterations = 2
  private val Tolerance = 1e-9

  /** PageRank for a number of iterations, on a graph that is already laid out and cached. */
  private type Job = Int => RDD[(Long, Double)]

  def main(args: Array[String]): Unit = {
    val conf = new SparkConf()
      .setMaster("local[2]")
      .setAppName("sunder-example")
      .set("spark.ui.enabled", "false")
      .set("spark.driver.host", "127.0.0.1")
      .set("spark.driver.bindAddress", "127.0.0.1")
    GraphXUtils.registerKryoClasses(conf)
    val spark = new SparkContext(conf)
    try compare(spark, layouts(spark, args.toList))
    finally spark.stop()
  }

  private def layouts(spark: SparkContext, args: List[String]): Seq[(String, Job)] = args match {
    case List("vertices", edges, parts) =>
      def job(partitioner: Partitioner): Job = {
        val neighbours = VertexParts.neighbours(spark, edges, partitioner)
        VertexParts.pageRank(neighbours, _)
      }
      val sunder = VertexParts.load(spark, parts)
      Seq("HashPartitioner" -> job(new HashPartitioner(sunder.numPartitions)), "Sunder" -> job(sunder))
    case List("edges", parts, k) =>
      def job(graph: Graph[Int, Int]): Job = graph.cache().staticPageRank(_).vertices
      def loaded = EdgeParts.load(spark, parts, k.toInt)
      Seq(RandomVertexCut, EdgePartition2D, EdgePartition1D)
        .map(strategy => strategy.toString -> job(loaded.partitionBy(strategy))) :+ ("Sunder" -> job(loaded))
    case _ => sys.error("usage: Compare vertices EDGES PARTS, or Compare edges EDGE-PARTS K")
  }

  private def compare(spark: SparkContext, layouts: Seq[(String, Job)]): Unit = {
    val meter = new ShuffleMeter(spark)
    // This fills the caches, and lets the JVM compile the loops before any is timed.
    layouts.foreach { case (_, job) => job(WarmUpIterations).count() }
    println("| layout | shuffled records | shuffled MB | seconds |\n|---|---|---|---|")
    val results = layouts.map { case (name, job) =>
      meter.take()
      val start = System.nanoTime()
      val ranks = job(Iterations).collect()
      val seconds = (System.nanoTime() - start) / 1e9
      val (records, bytes) = meter.take()
      println(f"| $name | ${records / Iterations}%,d | ${bytes / 1e6 / Iterations}%.2f | ${seconds / Iterations}%.2f |")
      ranks.toMap
    }
    val reference = results.head
    require(results.forall(_.keySet == reference.keySet), "the layouts rank different vertices")
    val worst = results.flatMap(_.map { case (vertex, rank) => math.abs(rank / reference(vertex) - 1) }).max
    require(worst < Tolerance, s"the ranks differ by a share of $worst")
    println(f"\nThe ${reference.size}%,d ranks agree to $worst%.0e.")
  }
}

/** Adds up what tasks write to the shuffle. */
final class ShuffleMeter(spark: SparkContext) extends SparkListener {
  private val Marker = "sunder.marker"
  private val (records, bytes) = (new AtomicLong, new AtomicLong)
  private val markerSeen = new Semaphore(0)
  spark.addSparkListener(this)

  override def onTaskEnd(task: SparkListenerTaskEnd): Unit = Option(task.taskMetrics).foreach { metrics =>
    records.addAndGet(metrics.shuffleWriteMetrics.recordsWritten)
    bytes.addAndGet(metrics.shuffleWriteMetrics.bytesWritten)
  }

  override def onJobStart(job: SparkListenerJobStart): Unit =
    if (job.properties.containsKey(Marker)) markerSeen.release()

  /** The records and bytes since the last call. Events arrive late but in order, so it waits for
    * the event of a job of its own.
    */
  def take(): (Long, Long) = {
    spark.setLocalProperty(Marker, "")
    spark.parallelize(Seq(0), 1).count()
    spark.setLocalProperty(Marker, null)
    markerSeen.acquire()
    (records.getAndSet(0), bytes.getAndSet(0))
  }
}
