package io.streamfolio.live.wire;

import io.streamfolio.input.load.Entry;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A map that is only filled and then written out, and so needs no hashing or boxes. */
public final class NamedNumbers<V extends Number> extends AbstractMap<String, V> {
  private final String[] names;
  private final double[] numbers;
  private final DoubleFunction<V> box;
  private int size;

  public NamedNumbers(int capacity, DoubleFunction<V> box) {
    names = new String[capacity];
    numbers = new double[capacity];
    this.box = box;
  }

  /** Takes a name that it does not have yet. NaN is left out. */
  public void add(String name, double number) {
    if (!Double.isNaN(number)) {
      names[size] = name;
      numbers[size++] = number;
    }
  }

  /** Takes any name. */
  public void join(String name, double number, DoubleBinaryOperator join) {
    int at = Arrays.asList(names).indexOf(name);
    if (at < 0) {
      add(name, number);
    } else if (!Double.isNaN(number)) {
      numbers[at] = join.applyAsDouble(numbers[at], number);
    }
  }

  String name(int at) {
    return names[at];
  }

  double number(int at) {
    return numbers[at];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Set<Entry<String, V>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Entry<String, V>> iterator() {
        return IntStream.range(0, size)
            .mapToObj(at -> Map.entry(names[at], box.apply(numbers[at])))
            .iterator();
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
