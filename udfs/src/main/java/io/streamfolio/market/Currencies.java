package io.streamfolio.market;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a portfolio's instruments are quoted in, and which symbols give the rates. In a bar the
 * rates follow the instruments, with a column for each of the {@link #QUOTATIONS} of a currency.
 *
 * @param base what returns are converted into; empty for no conversion
 * @param quotedIn each instrument's currency
 */
public record Currencies(String base, List<String> quotedIn) implements Serializable {

  public static final Currencies NONE = new Currencies("", List.of());

  /** As EURUSD, as USDEUR, and as plain EUR, for dollars. The earlier is preferred. */
  public static final int QUOTATIONS = 3;

  static final int INVERSE = 1;

  public Currencies {
    quotedIn = List.copyOf(quotedIn);
  }

  /** The currencies that need a rate. */
  public List<String> foreign() {
    return quotedIn.stream().filter(each -> !each.equals(base)).distinct().sorted().toList();
  }

  /** Each symbol of a rate, with its column counted from the first rate. */
  public Map<String, Integer> columns() {
    Map<String, Integer> columns = new LinkedHashMap<>();
    int first = 0;
    for (String currency : foreign()) {
      for (String form : List.of("%s%s", "%s/%s", "%s%s=X", "%s-%s", "%s_%s", "%s.%s")) {
        columns.put(form.formatted(currency, base), first);
        columns.put(form.formatted(base, currency), first + INVERSE);
      }
      if (base.equals("USD")) {
        columns.put(currency + "=X", first + INVERSE);
      }
      columns.put(currency, first + QUOTATIONS - 1);
      first += QUOTATIONS;
    }
    return columns;
  }
}
