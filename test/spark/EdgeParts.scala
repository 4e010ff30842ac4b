import org.apache.spark.graphx.{Edge, Graph}
import org.apache.spark.{HashPartitioner, SparkContext}

object EdgeParts {

  /** Reads the lines `left<TAB>right<TAB>part` of `sunder partition-edges` into GraphX, which
    * leaves each edge in the partition where it finds it.
    */
  def load(spark: SparkContext, path: String, k: Int): Graph[Int, Int] = {
    val edges = spark.textFile(path).map(_.split('\t')).flatMap { row =>
      // GraphX has one range of ids for both sides, and its edges have a direction.
      val (left, right, part) = (2 * row(0).toLong, 2 * row(1).toLong + 1, row(2).toInt)
      Seq(part -> Edge(left, right, 1), part -> Edge(right, left, 1))
    }
    // An Int below k hashes to itself.
    Graph.fromEdges(edges.partitionBy(new HashPartitioner(k)).values, defaultValue = 0)
  }
}
