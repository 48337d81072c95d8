package io.streamfolio.trading;

import io.streamfolio.BadInputException;
import io.streamfolio.StatePart;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.mandate.Restrictions;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a portfolio's terms that goes by instrument, or comes from files.
 *
 * @param listings one for each instrument, or none at all
 * @param groupLimits those of a file
 * @param benchmark its name; empty for none
 * @param followsTargets whether it decides when one of the user's targets comes due, and not before
 *     the first
 */
public record Particulars(
    List<Listing> listings,
    List<GroupLimit> groupLimits,
    Book book,
    String benchmark,
    boolean followsTargets)
    implements Serializable {
  public static final Particulars NONE =
      new Particulars(List.of(), List.of(), Book.NONE, "", false);

  private static final StatePart PART = new StatePart("particulars", 1);
  private static final int MOST_NAMED = 12;

  public Particulars {
    listings = List.copyOf(listings);
    groupLimits = List.copyOf(groupLimits);
  }

  public Particulars following(boolean targets) {
    return new Particulars(listings, groupLimits, book, benchmark, targets);
  }

  public Particulars holding(Book other) {
    return new Particulars(listings, groupLimits, other, benchmark, followsTargets);
  }

  /** The listings of so many instruments, which are named by number if there are none. */
  public List<Listing> listings(int instruments) {
    return listings.isEmpty()
        ? IntStream.range(0, instruments).mapToObj(j -> Listing.plain(Integer.toString(j))).toList()
        : listings;
  }

  public boolean restricts() {
    return !groupLimits.isEmpty()
        || listings.stream()
            .anyMatch(each -> Double.isFinite(each.lower()) || Double.isFinite(each.upper()));
  }

  /** Whether its bounds keep fully invested weights finite. */
  public boolean boundsAll() {
    return !listings.isEmpty()
        && (listings.stream().allMatch(each -> Double.isFinite(each.lower()))
            || listings.stream().allMatch(each -> Double.isFinite(each.upper())));
  }

  public boolean hasCosts() {
    return listings.stream().anyMatch(each -> !Double.isNaN(each.costBps()));
  }

  /**
   * The groups of the file and of these limits, which replace the file's for the same group.
   *
   * @throws BadInputException if no instrument is in one of these
   */
  public List<Restrictions.Group> groups(List<GroupLimit> given) {
    Stream<GroupLimit> kept =
        groupLimits.stream()
            .filter(
                limit ->
                    given.stream().noneMatch(other -> other.name().equalsIgnoreCase(limit.name())));
    return Stream.concat(kept, given.stream())
        .map(
            limit ->
                Restrictions.Group.of(
                    limit, members(limit.name(), "--group-limit"), listings.size()))
        .toList();
  }

  /**
   * The instruments in a group.
   *
   * @throws BadInputException if there are none
   */
  public int[] members(String group, String place) {
    int[] members =
        IntStream.range(0, listings.size()).filter(j -> listings.get(j).isIn(group)).toArray();
    if (members.length == 0) {
      List<String> known =
          listings.stream().flatMap(each -> each.groups().stream()).distinct().sorted().toList();
      String column = group.substring(0, group.indexOf(':') + 1).toLowerCase(Locale.ROOT);
      List<String> alike =
          known.stream().filter(each -> each.toLowerCase(Locale.ROOT).startsWith(column)).toList();
      throw new BadInputException(
          "%s: no instrument is in the group %s; %s"
              .formatted(
                  place,
                  group,
                  known.isEmpty()
                      ? "name the groups in a column of --reference"
                      : "--reference has "
                          + String.join(
                              ", ",
                              (alike.isEmpty() ? known : alike)
                                  .stream().limit(MOST_NAMED).toList())));
    }
    return members;
  }

  /** What differs from former ones, in words. */
  public List<String> changesFrom(Particulars former) {
    List<String> changes = new ArrayList<>();
    boolean eitherCounts = restricts() || hasCosts() || former.restricts() || former.hasCosts();
    if ((listings.isEmpty() || former.listings.isEmpty())
        ? eitherCounts
        : !listings.equals(former.listings)) {
      changes.add("the bounds, costs, lots or groups of the reference table were others");
    }
    if (!groupLimits.equals(former.groupLimits)) {
      changes.add("group-limits were " + former.groupLimits);
    }
    if (!book.equals(former.book)) {
      changes.add("the holdings to start from were others");
    }
    if (!benchmark.equals(former.benchmark)) {
      changes.add("benchmark was " + (former.benchmark.isEmpty() ? "none" : former.benchmark));
    }
    if (followsTargets != former.followsTargets) {
      changes.add(former.followsTargets ? "weights were dated" : "weights were not dated");
    }
    return changes;
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          out.writeInt(listings.size());
          for (Listing listing : listings) {
            listing.write(out);
          }
          out.writeInt(groupLimits.size());
          for (GroupLimit limit : groupLimits) {
            out.writeUTF(limit.name());
            out.writeDouble(limit.lower());
            out.writeDouble(limit.upper());
          }
          book.write(out);
          out.writeUTF(benchmark);
          out.writeBoolean(followsTargets);
        });
  }

  public static Particulars read(DataInput input) throws IOException {
    List<Particulars> read = new ArrayList<>();
    PART.read(
        input,
        (in, version) -> {
          List<Listing> listings = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            listings.add(Listing.read(in));
          }
          List<GroupLimit> limits = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            limits.add(new GroupLimit(in.readUTF(), in.readDouble(), in.readDouble()));
          }
          read.add(
              new Particulars(listings, limits, Book.read(in), in.readUTF(), in.readBoolean()));
        });
    return read.get(0);
  }
}
