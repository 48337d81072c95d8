package io.streamfolio.cli.options;

/** The options that say where a run happens. None changes a result, so run.yaml leaves them out. */
public enum Placement {
  OUT("out", "DIR", "Where the results go (default: results)"),
  OUT_FORMAT("out-format", "csv|parquet", "How the result tables are written (default: csv)"),
  PARALLELISM(
      "parallelism",
      "N",
      "How many subtasks share the work (default: one for each core, or free slot)"),
  CLUSTER("cluster", "HOST:PORT", "Run on this Flink cluster (default: in this process)"),
  WORK_DIR(
      "work-dir",
      "DIR",
      "Where to keep files during the run; a cluster must share it (default: the temporary folder,"
          + " or --out for a cluster)");

  final String key;
  final String label;
  final String meaning;

  Placement(String key, String label, String meaning) {
    this.key = key;
    this.label = label;
    this.meaning = meaning;
  }
}
