package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A plug-in that holds the first instrument, until it throws. */
public final class Brittle implements AllocatorType {
  private static final Parameter ROWS = Parameter.real("rows", 5, 0, 100, "Rows until it throws");

  /** A jar for {@code --jar}. It has the classes too, for a cluster. */
  static Path jar(Path folder) throws IOException {
    Path jar = folder.resolve("brittle.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("META-INF/services/" + AllocatorType.class.getName()));
      out.write(Brittle.class.getName().getBytes(UTF_8));
      for (Class<?> part : Brittle.class.getNestMembers()) {
        String name = part.getName().replace('.', '/') + ".class";
        out.putNextEntry(new ZipEntry(name));
        try (InputStream in = Brittle.class.getResourceAsStream("/" + name)) {
          in.transferTo(out);
        }
      }
    }
    return jar;
  }

  @Override
  public String name() {
    return "brittle";
  }

  @Override
  public String summary() {
    return "Throws";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(ROWS);
  }

  @Override
  public Allocator create(Spec spec, Setting setting) {
    return new Allocator() {
      private int seen;

      @Override
      public void observe(double[] returns) {
        if (++seen >= spec.real(ROWS)) {
          String words = "no luck on row " + seen;
          // The second is the contract's way to report a numerical failure.
          throw seen % 2 == 1 ? new IllegalStateException(words) : new ArithmeticException(words);
        }
      }

      @Override
      public void target(double[] weights) {
        Arrays.setAll(weights, j -> j == 0 ? 1 : 0);
      }

      @Override
      public Allocator follow(UniverseChange change) {
        return this;
      }

      @Override
      public void write(DataOutput out) throws IOException {
        out.writeInt(seen);
      }

      @Override
      public void read(DataInput in) throws IOException {
        seen = in.readInt();
      }
    };
  }
}
