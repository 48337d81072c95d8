package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.List;
import java.util.regex.Pattern;

/** Leaves out of a wide table what is no instrument. */
final class WideColumns {
  private static final Pattern RATE_NAME =
      Pattern.compile(
          ".*(riskfree|tbill|treasurybill|interestrate|cashrate|libor|euribor|fedfunds|zins|利率).*"
              + "|(?!.*(high|div)).*yield.*|(dgs|dtb|gs|tb)\\d+(mo|ms|wk|yr)?|rf(daily|monthly|rate|pct)"
              + "|(?=.*\\d(y|m))(?=.*(bund|treasury|gilt|jgb|rendite|rate|swap)).*|us\\d+(y|m)");
  private static final Pattern AMOUNT_NAME =
      Pattern.compile(
          "(?i)(.*[\\W_])?(volume|volumen|market.?cap|turnover|aum|net.?assets|shares.?out\\w*)([\\W_].*)?");

  /** No rate is as high as this, in percent a year. */
  private static final double HIGHEST_RATE = 25;

  private WideColumns() {}

  /** Removes those columns. */
  static void sift(List<Column> open, ReadOptions options, Findings findings, String file) {
    boolean returns =
        open.stream().anyMatch(column -> column.negatives() > 0.1 && !column.isSmooth());
    List<Column> all = List.copyOf(open);
    for (Column column : all) {
      Role role = column.role();
      boolean given = column.given() != null;
      boolean guesses =
          !given && !options.literal && options.layout == null && !isAskedFor(column, options);
      if (open.size() > 1 && column.label().equalsIgnoreCase(options.text(InputOption.CASH_RATE))) {
        open.remove(column);
        column.leaveOut("the cash rate");
      } else if (open.size() > 1
          && ((role == Role.VOLUME && (given || options.layout == null))
              || (guesses
                  && AMOUNT_NAME.matcher(column.label()).matches()
                  && column.largest() > 1e4))) {
        open.remove(column);
        column.leaveOut("a volume or a size");
        findings.note(file, "left out " + column.title() + " (--layout wide keeps it)");
      } else if (given ? role == Role.RATE : guesses && isRate(column, returns, all.size())) {
        open.remove(column);
        column.leaveOut("a rate, which cannot be traded");
        findings.note(
            file,
            "left out %1$s, which is a rate (--roles '%2$s=instrument' keeps it). If it is what cash earns, give --cash-rate '%2$s'"
                .formatted(column.title(), column.label()));
      } else {
        column.use().is("an instrument");
      }
    }
    if (open.isEmpty()) {
      throw new BadInputException(
          "%s is a rate, and no price or return. Give --roles '%s=instrument' if it can be traded."
              .formatted(all.get(0).title(), all.get(0).label()));
    }
  }

  private static boolean isAskedFor(Column column, ReadOptions options) {
    return options.instruments.contains(column.label())
        || options.values.named().containsKey(column.label());
  }

  private static boolean isRate(Column column, boolean amongReturns, int columns) {
    boolean named =
        column.role() == Role.RATE || RATE_NAME.matcher(Role.fold(column.label())).matches();
    if (!named || column.kind() != Kind.NUMBER || column.largest() >= HIGHEST_RATE) {
      return false;
    } else if (amongReturns) {
      return column.isSmooth() || column.negatives() == 0;
    }
    // RF is a ticker too, and its price as smooth as any rate.
    return column.label().length() > 4 || column.largest() < (columns < 30 ? 7 : 2);
  }
}
