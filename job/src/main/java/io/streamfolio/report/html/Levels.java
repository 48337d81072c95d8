package io.streamfolio.report.html;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A column of texts, one for each point of a grid. It is written as its distinct texts and the
 * cycles in which they come, so that its size depends on the grid's axes and not on their product.
 */
final class Levels {
  private final Map<String, Integer> levels = new LinkedHashMap<>();
  private final int[] codes;

  Levels(int points) {
    codes = new int[points];
  }

  void set(int point, String text) {
    codes[point] = levels.computeIfAbsent(text, unseen -> levels.size());
  }

  List<String> texts() {
    return List.copyOf(levels.keySet());
  }

  void write(PageData json) {
    List<Integer> cycles = cycles();
    json.strings("levels", levels.keySet()).ints("cycles", cycles.size(), cycles::get);
  }

  /** Groups of first, count, stride and length: point i of one has first + i / stride % count. */
  List<Integer> cycles() {
    List<Integer> cycles = new ArrayList<>();
    int from = 0;
    while (from < codes.length) {
      int stride = matching(from, 1, 1);
      int count = (matching(from, Integer.MAX_VALUE, stride) + stride - 1) / stride;
      int length = matching(from, count, stride);
      cycles.addAll(List.of(codes[from], count, stride, length));
      from += length;
    }
    return cycles;
  }

  private int matching(int from, int count, int stride) {
    int i = 0;
    while (from + i < codes.length && codes[from + i] == codes[from] + i / stride % count) {
      i++;
    }
    return i;
  }
}
