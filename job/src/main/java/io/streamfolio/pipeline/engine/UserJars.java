package io.streamfolio.pipeline.engine;

import io.streamfolio.BadInputException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Jars with the user's own allocators. They travel as the thread's context class loader. */
public final class UserJars {
  private UserJars() {}

  /** Puts the jars on the calling thread's class path, for the rest of the command. */
  public static void load(List<String> jars) {
    if (!jars.isEmpty()) {
      Thread thread = Thread.currentThread();
      URL[] urls = jars.stream().map(UserJars::locate).toArray(URL[]::new);
      thread.setContextClassLoader(new Loader(urls, thread.getContextClassLoader()));
    }
  }

  private static URL locate(String jar) {
    if (!Files.isReadable(Path.of(jar))) {
      throw new BadInputException("--jar " + jar + " cannot be read; check the path");
    }
    try {
      return Path.of(jar).toUri().toURL();
    } catch (MalformedURLException e) {
      throw new BadInputException("--jar " + jar + " is no usable path; rename the file", e);
    }
  }

  /** The jars that a job needs besides the product's own. */
  static List<URL> of(ClassLoader loader) {
    return loader instanceof URLClassLoader jars && (jars instanceof Loader || !Cluster.isHosted())
        ? List.of(jars.getURLs())
        : List.of();
  }

  /** Tells these jars from the job jar, for which Flink has a loader of the same kind. */
  private static final class Loader extends URLClassLoader {
    Loader(URL[] jars, ClassLoader parent) {
      super(jars, parent);
    }
  }
}
