package io.streamfolio.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes {@code report.html}. */
public final class HtmlReport {
  private HtmlReport() {}

  public static void backtest(RunInfo run, List<Track> tracks, Writer out) throws IOException {
    page(run.command(), tracks, out);
  }

  public static void sweep(RunInfo run, SweepView sweep, List<Track> tracks, Writer out)
      throws IOException {
    page(run.command() + "\n" + sweep.verdict().sentence(), tracks, out);
  }

  private static void page(String heading, List<Track> tracks, Writer out) throws IOException {
    StringBuilder text = new StringBuilder(heading);
    tracks.forEach(track -> text.append('\n').append(track.summary()));
    out.write("<!doctype html><meta charset=utf-8><title>Streamfolio</title><pre>");
    out.write(text.toString().replace("&", "&amp;").replace("<", "&lt;") + "</pre>\n");
  }
}
