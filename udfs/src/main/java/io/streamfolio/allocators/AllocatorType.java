package io.streamfolio.allocators;

import java.util.List;
import java.util.function.Function;

/**
 * A kind of allocator. Parsing, grids and help all derive from its declaration. Your own is found
 * through {@link java.util.ServiceLoader}.
 */
public interface AllocatorType {
  /** The name in a SPEC: lower case, with hyphens. */
  String name();

  /** One line on what it does. */
  String summary();

  List<Parameter> parameters();

  /**
   * Makes an allocator that has seen nothing.
   *
   * @throws io.streamfolio.BadInputException if the parameters do not suit each other or the
   *     setting
   */
  Allocator create(Spec spec, Setting setting);

  /**
   * How a grid's points share their work in a sweep. By default each is an allocator of its own.
   */
  default Design<?, ?> design(Grid grid) {
    return new PlainDesign(grid);
  }

  /** A type that is declared as a signal and a rule, from which its allocator follows. */
  static AllocatorType designed(
      String name, String summary, Function<Grid, Design<?, ?>> design, Parameter... parameters) {
    return new Designed(name, summary, List.of(parameters), design);
  }

  /** A type made of its parts. */
  static AllocatorType of(String name, String summary, Factory factory, Parameter... parameters) {
    return new Declared(name, summary, List.of(parameters), factory);
  }

  /** Usually an allocator's constructor. */
  @FunctionalInterface
  interface Factory {
    Allocator create(Spec spec, Setting setting);
  }
}
