package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.file.Bounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Each combination of a symbol with what else its rows say of their instrument. Which are one
 * instrument shows only once the rows are in order of time.
 */
public final class Listings {
  /** Beyond this a qualifier is a remark, and is no longer kept. */
  private static final int MOST = 300_000;

  /**
   * One combination.
   *
   * @param lasting its lasting identifier, or empty
   * @param exclusive whether another such identifier is always another instrument
   */
  public record Listing(
      String symbol, String lasting, boolean exclusive, List<String> qualifiers) {}

  private final Map<Listing, Integer> numbers = new HashMap<>();
  private final List<Listing> all = new ArrayList<>();
  private final List<String> places = new ArrayList<>();
  private int[] instruments = new int[0];

  Listings() {}

  int number(Listing listing, Supplier<String> place) {
    Integer known = numbers.get(listing);
    if (known != null) {
      return known;
    } else if (all.size() >= MOST && !listing.qualifiers.isEmpty()) {
      return number(
          new Listing(listing.symbol, listing.lasting, listing.exclusive, List.of()), place);
    } else if (all.size() >= 2 * MOST) {
      throw new BadInputException(
          "%s: more than the limit of %s instruments. Leave out the rows of others."
              .formatted(place.get(), Bounds.INSTRUMENTS));
    }
    numbers.put(listing, all.size());
    all.add(listing);
    places.add(place.get());
    return all.size() - 1;
  }

  public List<Listing> all() {
    return all;
  }

  /** Takes each listing's instrument, by its name. */
  public void identify(List<String> names, Instruments registry) {
    instruments = new int[names.size()];
    Arrays.setAll(instruments, number -> registry.id(names.get(number), () -> places.get(number)));
  }

  int instrument(int number) {
    return instruments[number];
  }
}
