package org.sqhd.app.web;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.sqhd.actors.RunStatus;
import org.sqhd.app.results.ScanRecord;
import org.sqhd.app.results.Summary;

/** The body of {@code /metrics}, in Prometheus's text format. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private Metrics() {}

  static byte[] of(LiveStatus status) {
    RunStatus now = status.now();
    Summary summary = status.summary();
    Labels run =
        Labels.of(
            "name", summary.name(),
            "method", summary.method().key(),
            "status", summary.status().key());
    return write(
        now,
        run,
        summary.warnings().size(),
        gauge(
            "preparation_ratio",
            "The share of the preparation's present activity that is done",
            now.preparing().map(RunStatus.Preparing::share).orElse(1.0)),
        gauge("target_remaining_seconds", "Time left to the target", status.secondsToTarget()),
        gauge("breakdown_time", "When the method broke down", summary.breakdownTime()),
        gauge(
            "standard_error",
            "The largest standard error",
            summary.errors().entrySet().stream()
                .map(error -> point(error.getValue(), Labels.of("observable", error.getKey())))
                .toList()));
  }

  static byte[] of(ScanRecord scan) {
    Map<String, Integer> counts = new TreeMap<>();
    scan.points().forEach(point -> counts.merge(point.key(), 1, Integer::sum));
    return write(
        scan.status(),
        Labels.of("name", scan.scan().name(), "status", scan.status().state().key()),
        scan.warnings().size(),
        gauge(
            "scan_points",
            "The points of a scan in each status",
            counts.entrySet().stream()
                .map(count -> point(count.getValue(), Labels.of("status", count.getKey())))
                .toList()));
  }

  /** What runs and scans share, and {@code more}. */
  private static byte[] write(RunStatus now, Labels run, int warnings, MetricSnapshot... more) {
    List<MetricSnapshot> all = new ArrayList<>(List.of(more));
    all.addAll(
        List.of(
            gauge("run_info", "The run and its status", List.of(point(1, run))),
            CounterSnapshot.builder()
                .name("sqhd_trajectories")
                .help("Trajectories counted")
                .dataPoint(
                    CounterDataPointSnapshot.builder().value((double) now.trajectories()).build())
                .build(),
            gauge("trajectories_requested", "The ensemble's size or cap", (double) now.total()),
            gauge("trajectories_per_second", "The recent rate", now.rate()),
            gauge("progress_ratio", "The share of the work that is done", now.progress()),
            gauge("wall_seconds", "Run time, resumptions included", now.wallSeconds()),
            gauge("remaining_seconds", "Time left to the ensemble's size", now.secondsLeft()),
            gauge("warnings", "Warnings about the results", warnings),
            gauge("workers", "Processes that compute", now.workers().size()),
            gauge(
                "worker_trajectories_per_second",
                "A worker's recent rate",
                now.workers().stream()
                    .map(worker -> point(worker.rate(), Labels.of("worker", worker.name())))
                    .toList())));
    MetricSnapshots metrics = new MetricSnapshots(all);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(out, metrics);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static MetricSnapshot gauge(String name, String help, double value) {
    return gauge(name, help, OptionalDouble.of(value));
  }

  private static MetricSnapshot gauge(String name, String help, OptionalDouble value) {
    return gauge(name, help, value.stream().mapToObj(v -> point(v, Labels.EMPTY)).toList());
  }

  private static MetricSnapshot gauge(
      String name, String help, List<GaugeDataPointSnapshot> points) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("sqhd_" + name).help(help);
    points.forEach(gauge::dataPoint);
    return gauge.build();
  }

  private static GaugeDataPointSnapshot point(double value, Labels labels) {
    return GaugeDataPointSnapshot.builder().value(value).labels(labels).build();
  }
}
