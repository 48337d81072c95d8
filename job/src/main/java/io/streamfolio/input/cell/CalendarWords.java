package io.streamfolio.input.cell;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words that occur in dates, folded as by {@link Role#fold}. */
public final class CalendarWords {
  private static final List<String> MONTH_NAMES =
      List.of(
          "january januar janner janvier enero gennaio janeiro januari styczen января январь ocak",
          "february februar fevrier febrero febbraio fevereiro februari luty февраля февраль subat",
          "march marz mrz maerz mars marzo marco maart mrt marzec марта mart",
          "april avril abril aprile kwiecien апреля апрель nisan",
          "may mai mayo maggio maio mei maj мая маи mayis",
          "june juni juin junio giugno junho czerwiec июня июнь haziran",
          "july juli juillet julio luglio julho lipiec июля июль temmuz",
          "august aout agosto augustus augusti sierpien августа agustos",
          "september septembre septiembre settembre setembro wrzesien сентября сентябрь eylul",
          "october oktober octobre octubre ottobre outubro pazdziernik октября октябрь ekim",
          "november novembre noviembre novembro listopad ноября ноябрь kasim",
          "december dezember decembre diciembre dicembre dezembro grudzien декабря декабрь aralik");

  private static final Set<String> WEEKDAYS =
      words(
          "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs"
              + " fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi"
              + " do fr sa so lundi mardi mercredi jeudi vendredi samedi dimanche");
  private static final Set<String> FILLERS = words("st nd rd th er of at de t m 年 月 日 г");

  /** Abbreviations that mean one thing, in hours. CST and IST mean several. */
  private static final Map<String, Integer> ZONES =
      Map.of(
          "z", 0, "utc", 0, "gmt", 0, "est", -5, "edt", -4, "pdt", -7, "cet", 1, "cest", 2, "jst",
          9, "hkt", 8);

  private static final Map<String, Integer> MONTHS = months();

  private CalendarWords() {}

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  /** Every start of a name, from three letters on; 0 where it fits two months. */
  private static Map<String, Integer> months() {
    Map<String, Integer> months = new HashMap<>();
    for (int month = 1; month <= MONTH_NAMES.size(); month++) {
      for (String name : words(MONTH_NAMES.get(month - 1))) {
        for (int length = 3; length <= name.length(); length++) {
          months.merge(name.substring(0, length), month, (a, b) -> a.equals(b) ? a : 0);
        }
      }
    }
    return months;
  }

  /** The month from 1 to 12, or 0. */
  static int month(String word) {
    return MONTHS.getOrDefault(word, 0);
  }

  public static boolean isWeekday(String word) {
    return WEEKDAYS.contains(word);
  }

  static boolean isFiller(String word) {
    return FILLERS.contains(word) || isWeekday(word);
  }

  static @Nullable Integer zoneHours(String word) {
    return ZONES.get(word);
  }
}
