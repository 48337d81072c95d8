package io.streamfolio.live.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.live.config.LiveConfig;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** Listing, and small files, on any of Flink's file systems. */
final class Folders {
  private Folders() {}

  /** Highest first. */
  static List<Path> numbered(Path folder, String prefix) throws IOException {
    return children(folder, prefix + "\\d{1,18}").stream()
        .sorted(Comparator.comparingLong(Folders::number).reversed())
        .toList();
  }

  static long number(Path path) {
    return Long.parseLong(path.getName().substring(path.getName().lastIndexOf('-') + 1));
  }

  static List<Path> children(Path folder, String pattern) throws IOException {
    if (!exists(folder)) {
      return List.of();
    }
    FileStatus[] listed = folder.getFileSystem().listStatus(folder);
    if (listed == null) {
      throw new IOException("cannot list " + LiveConfig.name(folder));
    }
    List<Path> children = new ArrayList<>();
    for (FileStatus child : listed) {
      if (child.isDir() && child.getPath().getName().matches(pattern)) {
        children.add(child.getPath());
      }
    }
    return children;
  }

  static boolean exists(Path path) throws IOException {
    return path.getFileSystem().exists(path);
  }

  static void delete(Path path) throws IOException {
    path.getFileSystem().delete(path, true);
  }

  static void write(Path file, String text) throws IOException {
    try (OutputStream out = file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  static String read(Path file) throws IOException {
    try (InputStream in = file.getFileSystem().open(file)) {
      return new String(in.readAllBytes(), UTF_8).strip();
    }
  }
}
