package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other vendors' ways of saying the same. In each table the holder earns 1%, 2% and -1%. */
class MeaningTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TICKER,date,PRC,PERMNO~AAA,2024-01-15,10.5,70001~AAA,2024-01-16,11.5,70001",
        "PERMNO;date;TICKER;PRC~70.001;2024-01-15;AAA;10,5~70.001;2024-01-16;AAA;11,5",
        "PERMNO,date,TICKER,PRC~70001.0,2024-01-15,AAA,10.5~70 001,2024-01-16,AAA,11.5",
        "PERMNO,date,TICKER,PRC~-,,,-~70001,2024-01-15,AAA,10.5~70001,2024-01-16,AAA,11.5"
      })
  void crspsNumberNamesTheInstrumentHoweverItIsSaved(String text) throws IOException {
    try (MarketData market =
        MarketData.read(List.of(Reading.write(folder, "f.csv", text).toString()), Map.of())) {
      assertThat(market.instruments()).containsExactly("70001");
    }
  }

  /** Writes rows that lack their dates, which are Monday to Thursday. */
  private Returns read(String text, String flags) throws IOException {
    String[] lines = text.split("~", -1);
    StringBuilder dated = new StringBuilder("Date," + lines[0]);
    for (int row = 1; row < lines.length; row++) {
      dated.append("~2024-01-").append(14 + row).append(',').append(lines[row]);
    }
    return Returns.of(Reading.write(folder, "f.csv", dated.toString()), flags);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          Close,Return~100,~101,0.01~100,0.02~99,-0.01 | ''
          Close,Rendite~100,~101,1~100,2~99,-1 | ''
          Close,Return~100,~101,1%~100,2%~99,-1% | bar=1d
          Close,logret~100,~101,0.00995033085~100,0.0198026273~99,-0.01005033585 | ''
          Close,Total Return~100,50~101,50.5~100,51.51~99,50.9949 | ''
          Close,Return~100,0~101,1~103.02,3.02~101.9898,1.9898 | ''
          Price,RI~100,50~101,50.5~100,51.51~99,50.9949 | ''
          Close,Tuotto~100,~101,1~103.02,2~101.9898,-1 | values=percent
          Close,Dividende~100,~101,~100,3.02~99, | ''
          Price,Cash Dividend per Share~100,~101,~100,3.02~99, | ''
          Close,Close (div. adj.)~100,50~101,50.5~100,51.51~99,50.9949 | ''
          Unadjusted Close,Close,Dividend~100,50,0~101,50.5,0~100,51.51,3.02~99,50.9949,0 | ''
          A,Quarter,Week,AUM~100,1,3,5e6~101,1,3,6e6~103.02,1,3,7e6~101.9898,1,3,6e6 | ''
          AAPL,Dividends~100,0~101,0~100,3.02~99,0 | ''
          Close,Split~100,~101,~51.51,2:1~50.9949, | ''
          Close,Split~100,~101,~1030.2,1:10~1019.898, | ''
          Close,Split~100,1~101,1~51.51,0.5~50.9949,1 | ''
          Close,Split~50,1~50.5,1~51.51,2~50.9949,1 | ''
          PRC,FACPR~100,~101,~51.51,1~-50.9949, | ''
          Close,Split,Dividend~100,1,0~101,1,0~50,2,1.51~49.5,1,0 | ''
          close,adj_factor~100,3~101,3~51.51,6~50.9949,6 | ''
          PRC,CFACPR~100,2~101,2~51.51,1~50.9949,1 | ''
          Close,AdjustmentFactor~100,1~101,1~51.51,0.5~50.9949,1 | ''
          close,adj_factor,dividend~100,1,0~101,1,0~100,1.0302,3.02~99,1.0302,0 | ''
          prccd,ajexdi,trfd~100,2,1~101,2,1~50,1,1.0302~49.5,1,1.0302 | ''
          Close,Adj Close,Dividends,Stock Splits~9,100,0,0~9,101,0,0~4,103.02,1,2~4,101.9898,0,0 | ''
          Close,Dividends,Stock Splits~100,0,0~101,0,0~103.02,1,0~101.9898,0,4 | ''
          Close,Dividends,Stock Splits~100,0,0~101,0,0~100,3.02,0~99,0,0 | roles=Close=price
          Close,Adj Close~100,~101,~103.02,~101.9898, | ''
          收盘,涨跌幅~100,0.5~101,1~51.51,2~50.9949,-1 | ''
          close,preclose~100,99~101,100~51.51,50.5~50.9949,51.51 | ''
          单位净值,累计净值~1,2~1.01,2.01~1,2.0302~0.99,2.0202 | ''
          Hinta,Osinko~100,~101,~100,3.02~99, | roles=Hinta=price,Osinko=dividend
          A,A Volume,A Dividend~100,5,0~101,9,0~100,7,3.02~99,6,0 | ''
          A,A Stück~100,5000~101,9000~103.02,7000~101.9898,6000 | ''
          A,10Y Yield~100,4.1~101,4.2~103.02,4.1~101.9898,4 | ''
          Bid,Ask,Last~99,101,0~100,102,0~102.02,104.02,0~,101.9596,0 | ''
          Kumulierte Rendite~0%~1%~3.02%~1.9898% | ''
          A~0~0.01~0.0302~0.019898 | values=cumulative
          """)
  void theTrueReturnsAreFound(String text, String flags) throws IOException {
    Returns returns = read(text, flags);
    assertThat(returns.instruments()).hasSize(1);
    assertThat(
            returns.byInstrument().values().iterator().next().values().stream()
                .mapToDouble(r -> r)
                .toArray())
        .containsExactly(new double[] {0.01, 0.02, -0.01}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          Close,Return~100,0.01~101,-0.02~99,0.03~102,-0.01 | '' | --price-column
          Close,Size~100,3~101,4~99,3 | values=returns | has prices
          A,B~0.01,100~-0.02,101~0.01,99 | values=returns | 'B=prices'
          Cumulative~0~0.01~0.03~0.02 | '' | --values cumulative
          Close,Hinta2~100,50~101,50.5~100,51.51~99,50.9949~99.99,51.504849 | '' | 'Hinta2'=adjusted
          DGS10~4.1~4.2~4.1 | '' | --roles
          Close~10~11 | roles=Open=other | no column is called
          Close~10~11 | roles=Close=cheese | COLUMN=ROLE
          A~10~11 | values=B=prices | no instrument
          """)
  void doubtIsRefused(String text, String flags, String words) {
    assertThatThrownBy(() -> read(text, flags))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          Päivä,Tunnus,Hinta~2024-01-15,7,10~2024-01-15,8,20~2024-01-16,7,11~2024-01-16,8,21 | '' | 7,8 / 2024-01-15 10 20 / 2024-01-16 11 21
          date,ticker,isin,close~2024-01-15,OLD,X1,10~2024-01-15,B,X2,5~2024-01-16,NEW,X1,11 | '' | B,NEW / 2024-01-15 5 10 / 2024-01-16 - 11
          date,ticker,isin,close~2024-01-15,OLD,X1,10~2024-01-16,NEW,X1,11 | instruments=NEW,OLD | NEW,OLD / 2024-01-15 - 10 / 2024-01-16 11 -
          date,ticker,isin,close~2024-01-15,A,X1,10~2024-01-16,A,X2,11 | '' | A / 2024-01-15 10 / 2024-01-16 11
          date,ticker,gvkey,close~2024-01-15,A,1001,10~2024-01-16,A,1002,90 | '' | A 1001,A 1002 / 2024-01-15 10 - / 2024-01-16 - 90
          date,symbol,series,close~2024-01-15,A,EQ,10~2024-01-16,A,BE,11 | '' | A / 2024-01-15 10 / 2024-01-16 11
          date,symbol,exchange,close~2024-01-15,A,X,10~2024-01-15,A,Y,20~2024-01-16,A,X,11~2024-01-16,A,Y,21 | '' | A X,A Y / 2024-01-15 10 20 / 2024-01-16 11 21
          permno,date,ret~1,20240115,C~1,20240116,0.01~1,20240117,-99~1,20240118,.B~1,20240119,0.02 | '' | 1 / 2024-01-16 0.01 / 2024-01-19 0.02
          Date,A,B~2023-03-31,10,20~2023-04-28,11,~2023-04-30,,21~2023-05-31,12,22 | '' | A,B / 2023-03-31 10 20 / 2023-04-30 11 21 / 2023-05-31 12 22
          Date,A,B~2023-03-31,10,20~2023-04-28,11,~2023-04-30,,21 | align=none | A,B / 2023-03-31 10 20 / 2023-04-28 11 - / 2023-04-30 - 21
          Date,A~2024-01-14 15:00,10~2024-01-15 15:00,11~2024-01-16 15:00,12~2024-01-17 15:00,13 | from=2024-01-15 to=2024-01-17 | A / 2024-01-15 10 / 2024-01-16 11 / 2024-01-17 12
          Date,A~2024-01-15 15:00,10~2024-01-16 15:00,11~2024-01-17 15:00,12 | from=2024-01-16 | A / 2024-01-16T15:00:00Z 11 / 2024-01-17T15:00:00Z 12
          Date,A~19737,10~19738,11~19739,12~19740,13~19741,14~19744,15 | '' | A / 2024-01-15 10 / 2024-01-16 11 / 2024-01-17 12 / 2024-01-18 13 / 2024-01-19 14 / 2024-01-22 15
          Date,A~23390,10~23391,11 | date-format=sas | A / 2024-01-15 10 / 2024-01-16 11
          Date,A~2021,10~2021.083,11~2021.167,12 | '' | A / 2021-01-01 10 / 2021-02-01 11 / 2021-03-01 12
          Date,A~2021.3,10~2021.4,11~2022.1,12 | '' | A / 2021-07-01 10 / 2021-10-01 11 / 2022-01-01 12
          Date,A~2021.9,10~2021.10,11~2022.1,12 | '' | A / 2021-09-01 10 / 2021-10-01 11 / 2022-01-01 12
          Year,Month,Date,A~2024,1,20240115,10~2024,1,20240116,11 | '' | A / 2024-01-15 10 / 2024-01-16 11
          Date,KO,RF,DIV,RI~2024-01-15,60,19,17,150~2024-01-16,61,18,16,151 | '' | KO,RF,DIV,RI / 2024-01-15 60 19 17 150 / 2024-01-16 61 18 16 151
          Date,Close,Split~2024-01-15,100,1~2024-01-16,51,2~2024-01-16,51,2 | '' | f / 2024-01-15 50 / 2024-01-16 51
          """)
  void rowsFindTheirInstrumentsAndTimes(String text, String flags, String table)
      throws IOException {
    assertThat(Reading.ofText(folder, text, flags).table()).isEqualTo(table);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date,A~23390,10~23391,11 | 2024-01-15 as stata
          Date,A,B~2023-01-03,10,~2023-01-31,,20~2023-02-01,11,~2023-02-28,,21~2023-03-01,12,~2023-03-31,,22 | --align month
          """)
  void doubtfulTimesAreRefused(String text, String words) {
    assertThatThrownBy(() -> Reading.ofText(folder, text, "")).hasMessageContaining(words);
  }

  @Test
  void theUnadjustedCloseAndTheVolumeAreKept() throws IOException {
    Path file =
        Reading.write(
            folder, "f.csv", "Date,Close,Adj Close,Volume~2024-01-15,100,49,7~2024-01-16,51,50,0");
    List<Double> seen = new ArrayList<>();
    try (MarketData market = MarketData.withTrading(List.of(file.toString()), Map.of())) {
      market.forEachMarketBar(
          bar -> seen.addAll(List.of(bar.detail().close(0), bar.detail().volume(0))));
      assertThat(Reading.of(market).table()).isEqualTo("f / 2024-01-15 49 / 2024-01-16 50");
    }
    assertThat(seen).containsExactly(100.0, 7.0, 51.0, 0.0);
  }
}
