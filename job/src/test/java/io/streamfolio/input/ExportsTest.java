package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.SharedData;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real downloads. The figures come from a separate reading of each file, column by column. */
class ExportsTest {
  @ParameterizedTest
  @CsvSource({
    "exports/25_Portfolios_5x5.CSV, '', percent, 12, 1146, -3779273500670718499",
    "exports/25_Portfolios_5x5.CSV, table=3, percent, 1, 95, -963190600152725475",
    "exports/5_Industry_Portfolios_Daily.csv, '', percent, 252, 25901, -5529448208859061803",
    "exports/bloomberg_excel_SX5E_semicolon.csv, '', prices, 252, 2564, -9020214280000129874",
    "exports/bloomberg_weekly.xlsx, '', prices, 52, 367, 5066102580143412646",
    "exports/eurofxref-hist.zip, '', prices, 252, 6982, -8353243941056516362",
    "exports/fred_DEXUSEU.csv, '', prices, 252, 5709, 3255029214396279646",
    "exports/stoxx50-with-faults.csv, '', prices, 252, 1278, 4252367442199479142",
    "exports/investing_en_BP.csv, '', prices, 252, 2531, -5866377305076859945",
    "exports/nasdaq_com_AAPL.csv, '', prices, 252, 19, 586712598180611472",
    "exports/long_vega_stocks.csv, '', prices, 12, 122, -7501148569041231666",
    "exports/semicolon_decimal_comma_BTC.csv, '', prices, 365, 2556, -7615791993167508317",
    "exports/sp500-returns-with-cash.csv.gz, '', returns, 252, 2517, 1938452809335421067",
    "exports/stooq, '', prices, 252, 503, 7231329882837263597",
    "exports/yahoo, '', prices, 252, 248, 3409594906020483708",
    "exports/yfinance_100x_error_AET.L.csv, '', prices, 252, 22, -6705788069362391040",
    "exports/yfinance_multiheader.csv, '', prices, 252, 752, 1974974724852883456",
    "intraday/binance-1m, '', prices, 525600, 10079, 5853799378250431281",
    "intraday/trades.csv, bar=1m, prices, 525600, 389, -2371881087963532843"
  })
  void readsEveryValue(
      String file, String flags, String values, double perYear, long rows, long checksum) {
    String path = SharedData.path("data/" + file).toString();
    try (MarketData market = MarketData.read(List.of(path), Reading.options(flags))) {
      assertThat(market.values()).hasToString(values);
      assertThat(market.periodsPerYear()).isEqualTo(perYear);
      assertThat(market.rows()).isEqualTo(rows);
      long[] hash = {0};
      market.forEachBar(
          (time, bar) -> {
            hash[0] = 31 * hash[0] + time;
            for (double value : bar) {
              hash[0] = 31 * hash[0] + (Double.isNaN(value) ? 0 : Double.doubleToLongBits(value));
            }
          });
      assertThat(hash[0]).isEqualTo(checksum);
    }
  }

  @Test
  void realFaultsAreNamedWithTheirDates() {
    assertThat(Reading.of(SharedData.path("data/exports/stoxx50-with-faults.csv"), "").remarks())
        .contains("! EI.PA: 2002-12-25", "! SAF.PA: 2004-12-22", "! ISP.MI: 2003-04-22");
  }
}
