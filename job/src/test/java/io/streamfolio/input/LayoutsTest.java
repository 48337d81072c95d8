package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,A,B~2024-01-15,100,50.5~2024-01-16,101,51",
        "A,Date,B,~101,2024-01-16,51,~100,2024-01-15,50.5,~~~",
        "sep=;~Datum;A;B~15.01.2024;100;50,5~16.01.2024;101;51",
        "Date   A    B~-----------------~2024-01-15  100  50.5~2024-01-16  101  51",
        "\"Date\", \"A\", \"B\"~\"Jan 15, 2024\", \"$100\", \"$50.50\"~\"Jan 16, 2024\", \"$101\","
            + " \"$51\"",
        ",Date,A,B~0,2024-01-15,100,50.5~1,2024-01-16,101,51",
        "A,B~2024-01-15,100,50.5~2024-01-16,101,51",
        "Report~Start,2024-01-15~Rows,2~~Date,A,B~2024-01-15,100,50.5~2024-01-16,101,51~Total,201,101.5",
        "Date,A,B~,USD,EUR~2024-01-15,100,50.5~# checked~Date,A,B~2024-01-16,101,51~Source:"
            + " exchange",
        "Date,A,B~,(in 1000),(in 1000)~2024-01-15,100,50.5~2024-01-16,101,51",
        ",Stocks,Bonds~Date,A,B~2024-01-15,100,50.5~2024-01-16,101,51",
        "Date,A,B~,-,-~2024-01-15,100,50.5~2024-01-16,101,51",
        "Date,A,B~2024-01-15,100,50.5~2024-01-16,101,51~~Volumes~Date,A,B~2024-01-15,7,8~2024-01-16,9,9",
        "Year,Month,Day,A,B~2024,1,15,100,50.5~2024,1,16,101,51",
        "Date,Weekday,A,B~45306,Mon,100,50.5~45307,Tue,101,51",
        "x,A,B~20240115,100,50.5~20240116,101,51",
        ",A,B~1705276800000,100,50.5~1705363200000,101,51",
        "Date,A,Date,B~2024-01-15,100,2024-01-16,51~2024-01-16,101,2024-01-15,50.5",
        ",A,B~,Last Price,Last Price~Dates,PX_LAST,PX_LAST~2024-01-15,100,50.5~2024-01-16,101,51",
        "Price,Close,Close,Open,Open~Ticker,A,B,A,B~Date,,,,~2024-01-15,100,50.5,1,2~2024-01-16,101,51,3,4",
        ",A,,B,~Date,Close,Adj Close,Close,Adj Close~2024-01-15,1,100,2,50.5~2024-01-16,3,101,4,51",
        "Index,A.Open,A.Adjusted,A.Close,B.Open,B.Close~2024-01-15,1,100,2,3,50.5~2024-01-16,1,101,2,3,51",
        "Date,Close_A,Volume_A,Close_B,Volume_B~2024-01-15,100,7,50.5,7~2024-01-16,101,8,51,8",
        "price,ticker,time~51,B,2024-01-16~100,A,2024-01-15~101,A,2024-01-16~50.5,B,2024-01-15",
        "A,1705276800,100~A,1705363200,101~B,1705276800,50.5~B,1705363200,51",
        "Päivä,Osake,Hinta~2024-01-15,A,100~2024-01-15,B,50.5~2024-01-16,A,101~2024-01-16,B,51",
        "date,open,close,volume,Name~2024-01-15,1,100,5,A~2024-01-16,1,101,5,A~2024-01-15,1,50.5,5,B~2024-01-16,1,51,5,B",
        "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>~A,D,20240115,000000,1,100~A,D,20240116,000000,1,101~B,D,20240115,000000,1,50.5~B,D,20240116,000000,1,51"
      })
  void everyShapeGivesTheSameTable(String text) throws IOException {
    assertThat(Reading.ofText(folder, text, "").table())
        .isEqualTo("A,B / 2024-01-15 100 50.5 / 2024-01-16 101 51");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          Date,7203,6758~2024-01-15,100,50~2024-01-16,101,51 | '' | 7203,6758 / 2024-01-15 100 50 / 2024-01-16 101 51
          ,7203,6758~2024-01-15,100,50~2024-01-16,101,51 | '' | 7203,6758 / 2024-01-15 100 50 / 2024-01-16 101 51
          0,1~100,50~101,51 | '' | 0,1 / 0 100 50 / 1 101 51
          7203,6758~100,50~101,51 | header-rows=1 | 7203,6758 / 0 100 50 / 1 101 51
          T,LOW,OPEN,KO~17,200,30,60~18,201,31,61 | '' | T,LOW,OPEN,KO / 0 17 200 30 60 / 1 18 201 31 61
          A~100~101~~120~~ | '' | A / 0 100 / 1 101 / 3 120
          A~100,5~101,25 | '' | A / 0 100.5 / 1 101.25
          A,B~-0.5,0.5 | values=returns | A,B / 1 -0.5 0.5
          t,A~2,101~1,100 | '' | A / 1 100 / 2 101
          time,symbol,price~1,A,10~2,A,11~1,B,20~2,B,21 | '' | A,B / 1 10 20 / 2 11 21
          date,permno,prc~20240115,10107,30.5~20240116,10107,31 | '' | 10107 / 2024-01-15 30.5 / 2024-01-16 31
          date,symbol,price~2024-01-15,NA,30~2024-01-16,NA,31 | '' | NA / 2024-01-15 30 / 2024-01-16 31
          Date,Open,Close~2024-01-15,10,11~2024-01-16,12,13 | price-column=open | f / 2024-01-15 10 / 2024-01-16 12
          Date,Open,Close~2024-01-15,10,11~2024-01-16,12,13 | layout=wide | Open,Close / 2024-01-15 10 11 / 2024-01-16 12 13
          Date,A,B,C~2024-01-15,10,x,30~2024-01-16,11,21,31 | instruments=C,A | C,A / 2024-01-15 30 10 / 2024-01-16 31 11
          Date,A~2023-12-29,9~2024-01-02,10~2024-01-31,11~2024-02-01,12 | from=2024 to=2024-01 | A / 2024-01-02 10 / 2024-01-31 11
          Date,A~2024-01-15,10~2024-01-16,11~~Second~Date,B~2024-01-15,20~2024-01-16,21 | table=second | B / 2024-01-15 20 / 2024-01-16 21
          Date,A~2024-01-15,10~2024-01-16,halt~2024-01-17,12 | missing=halt | A / 2024-01-15 10 / 2024-01-17 12
          Date,A~2024-01-15,100~2024-01-16,0~2024-01-17,50 | bad-values=missing | A / 2024-01-15 100 / 2024-01-17 50
          Date,A~2024-01-15,1.5%~2024-01-16,(2%) | '' | A / 2024-01-15 1.5 / 2024-01-16 -2
          Date,A~2024-01-15,1.5%~2024-01-16,0.02 | values=returns | A / 2024-01-15 0.015 / 2024-01-16 0.02
          Date;A~2024-01-15;1.234~2024-01-16;999~2024-01-17;998,5 | '' | A / 2024-01-15 1234 / 2024-01-16 999 / 2024-01-17 998.5
          1705276800000,10,12,9,11,500~1705276860000,11,13,10,12,90 | '' | f / 2024-01-15T00:00:00Z 11 / 2024-01-15T00:01:00Z 12
          71,100,3,1705276800001,true~72,110,3,1705276860001,false | bar=1m price-column=2 date-format=epoch-millis | f / 2024-01-15T00:00:00Z 100 / 2024-01-15T00:01:00Z 110
          2024.01.15,09:30,10,12,9,11,500~2024.01.15,09:31,11,13,10,12,90 | '' | f / 2024-01-15T09:30:00Z 11 / 2024-01-15T09:31:00Z 12
          time,price,side~2024-01-15 09:30:01,10,buy~2024-01-15 09:30:02,11,sell~2024-01-15 09:31:00,12,buy | bar=1m | f / 2024-01-15T09:30:00Z 11 / 2024-01-15T09:31:00Z 12
          time,price~2024-01-15 09:31:00,13~2024-01-15 09:31:00,12~2024-01-15 09:30:00,11 | bar=1m | f / 2024-01-15T09:30:00Z 11 / 2024-01-15T09:31:00Z 13
          Date,A,B~2024-01-15 10:00,10,20~2024-01-15 11:00,11,~2024-01-17 10:00,12,22 | bar=1d | A,B / 2024-01-15 11 20 / 2024-01-17 12 22
          """)
  void readsAsTheUserMeans(String text, String flags, String table) throws IOException {
    assertThat(Reading.ofText(folder, text, flags).table()).isEqualTo(table);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          01/02/2024 | 13/02/2024 | '' | 2024-02-01 | 2024-02-13
          01/02/2024 | 01/13/2024 | '' | 2024-01-02 | 2024-01-13
          01/02/2024 | 01/03/2024 | date-format=day-first | 2024-02-01 | 2024-03-01
          01/02/2024 | 01/03/2024 | date-format=MM/dd/yyyy | 2024-01-02 | 2024-01-03
          01/02/2024 | 01/03/2024 | date-format=%d/%m/%Y | 2024-02-01 | 2024-03-01
          01/02/2024 | 01/03/2024 | date-format=dd/mm/yyyy | 2024-02-01 | 2024-03-01
          13/01/20 | 14/01/20 | '' | 2020-01-13 | 2020-01-14
          20/01/13 | 20/01/14 | date-format=year-first | 2020-01-13 | 2020-01-14
          31-Dec-99 | 3-Jan-00 | '' | 1999-12-31 | 2000-01-03
          1. März 2024 | Tue 2nd April 2024 | '' | 2024-03-01 | 2024-04-02
          2024年1月15日 | 2024年1月16日 | '' | 2024-01-15 | 2024-01-16
          202401 | 202402 | '' | 2024-01-01 | 2024-02-01
          2023Q4 | 2024Q1 | '' | 2023-10-01 | 2024-01-01
          2024-03-29 00:00:00+00:00 | 2024-04-02 00:00:00+01:00 | '' | 2024-03-29 | 2024-04-02
          2024-04-02T00:00+05:30 | 2024-04-02T01:00+0530 | '' | 2024-04-01T18:30:00Z | 2024-04-01T19:30:00Z
          2024-01-15 09:30 | 2024-07-15 09:30 | zone=America/New_York | 2024-01-15T14:30:00Z | 2024-07-15T13:30:00Z
          2024-01-15 | 2024-01-16 | zone=Asia/Tokyo | 2024-01-15 | 2024-01-16
          1/15/2024 12:30 AM | 1/15/2024 12:30 PM | '' | 2024-01-15T00:30:00Z | 2024-01-15T12:30:00Z
          1705276800.25 | 1705276801 | '' | 2024-01-15T00:00:00.250Z | 2024-01-15T00:00:01Z
          1705276800000000 | 1705276801000000 | '' | 2024-01-15T00:00:00Z | 2024-01-15T00:00:01Z
          1705276800000000000 | 1705276801000000000 | '' | 2024-01-15T00:00:00Z | 2024-01-15T00:00:01Z
          202401150930 | 202401150931 | '' | 2024-01-15T09:30:00Z | 2024-01-15T09:31:00Z
          45306.5 | 45306.75 | '' | 2024-01-15T12:00:00Z | 2024-01-15T18:00:00Z
          """)
  void readsTimes(String first, String second, String flags, String from, String to)
      throws IOException {
    String text = "Date,A~" + first + ",100~" + second + ",101";
    assertThat(Reading.ofText(folder, text, flags).table())
        .isEqualTo("A / " + from + " 100 / " + to + " 101");
  }

  @Test
  void candlesAreKnownByTheirMovesInAnyLanguage() throws IOException {
    Random random = new Random(1);
    StringBuilder candles = new StringBuilder();
    StringBuilder closes = new StringBuilder();
    double close = 100;
    for (int day = 1; day <= 28; day++) {
      double open = close + 0.1 * random.nextGaussian();
      close = open + random.nextGaussian();
      double high = Math.max(open, close) + 0.3;
      double low = Math.min(open, close) - 0.3;
      candles.insert(
          0,
          String.format(
              Locale.ROOT, "~2024-02-%02d,%.2f,%.2f,%.2f,%.2f", day, close, open, high, low));
      closes.append(String.format(Locale.ROOT, "~2024-02-%02d,%.2f", day, close));
    }
    assertThat(Reading.ofText(folder, "Päivä,Viimeisin,Avaus,Ylin,Alin" + candles, "").table())
        .isEqualTo(Reading.ofText(folder, "Date,f" + closes, "").table());
  }

  @Test
  void aDateFarDownSettlesTheOrder() throws IOException {
    StringBuilder text = new StringBuilder("Date,A");
    for (int year = 1700; year < 2020; year++) {
      text.append("~01/02/").append(year).append(",100");
    }
    assertThat(Reading.ofText(folder, text + "~01/13/2020,100", "").table())
        .startsWith("A / 1700-01-02 100");
  }
}
