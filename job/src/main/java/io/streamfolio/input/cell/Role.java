package io.streamfolio.input.cell;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** What a column's name says it holds. Prices stand in order of preference, as do symbols. */
public enum Role {
  ADJUSTED(
      "adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice adjprc"
          + " adjclosingprice adjustedclosingprice adjcloseprice adjustedcloseprice"
          + " bereinigterschlusskurs adjschluss adjschlusskurs schlusskursbereinigt clotureajustee"
          + " coursajuste coursdeclotureajuste cierreajustado cierreajus chiusuraaggiustata"
          + " chiusuraadj fechamentoajustado 調整後終値 复权收盘价 수정종가"),
  CLOSE(
      "close closelast closeprice closingprice closing pxclose schluss schlusskurs cloture"
          + " fermeture coursdecloture cierre preciodecierre chiusura fechamento slot slotkoers"
          + " zamkniecie stangning stangningskurs slutkurs kapanis закрытие ценазакрытия 終値 收盘"
          + " 收盘价 收盤 收盤價 종가"),
  PRICE(
      "price prices last lastprice pxlast px prc tradeprice settle settlement settlementprice nav"
          + " mid midprice kurs preis zuletzt letzter dernier cours prix ultimo precio prezzo preco"
          + " cotacao laatste koers prijs ostatnio cena senaste pris simdi fiyat цена 价格 価格"),
  RETURN("return returns ret dailyreturn simplereturn logreturn logret rendite rendement"),
  /** A price only if there is nothing else. */
  VALUE("value values obsvalue rate level wert valeur valor valore"),
  /** The rest of a candle or a quote. */
  DETAIL(
      "open high low openprice highprice lowprice pxopen pxhigh pxlow adjopen adjhigh adjlow bid"
          + " ask bidprice askprice pxbid pxask vwap prevclose previousclose eroffnung eroffn"
          + " erster hoch tief ouv ouverture plushaut plusbas apertura maximo minimo massimo"
          + " abertura maxima minima hoog laag otwarcie najwyzszy najnizszy откр открытие макс мин"
          + " 始値 高値 安値 开盘 开盘价 最高 最高价 最低 最低价 시가 고가 저가"),
  VOLUME("volume pxvolume adjvolume volumen volumi wolumen umsatz hacim объем 出来高 成交量 거래량"),
  /** Other figures of a trade or a bar. Some are names of factors too. */
  FIGURE(
      "vol size qty quantity amount count trades turnover change chg variation var dividends"
          + " stocksplits openint openinterest marketcap"),
  SEQUENCE("sequence"),
  TIME(
      "date dates time times timestamp datetime dt ts opentime tradedate tradingdate pricedate asof"
          + " asofdate observationdate timeperiod period day week epoch unix unixtime datum zeit"
          + " uhrzeit zeitstempel tag jour heure fecha hora data dia ora czas tijd tarih дата время"
          + " 日付 日期 时间 날짜 일자 t step"),
  YEAR("year yr jahr annee ano anno"),
  MONTH("month monat mois mes mese"),
  SYMBOL(
      "symbol symbols sym ticker tickers tic ric instrument security asset pair permno isin cusip"
          + " sedol code tscode wkn symbole simbolo kurzel тикер 代码 股票代码 銘柄コード"),
  NAME("name stock company fund series variable product contract coin wertpapier titre nom nombre"),
  INDEX("index idx id no nr n row obs unnamed0 unnamed"),
  /** Text that is no instrument's name. */
  REMARK(
      "side type note notes comment comments remark remarks status source exchange ex venue weekday"
          + " cond condition conditions flag unit units per interval sector"),
  SUMMARY(
      "total totals grandtotal sum average avg mean median min max minimum maximum rows summe"
          + " gesamt mittelwert moyenne totale promedio"),
  UNKNOWN("");

  private static final Map<String, Role> BY_WORD = new HashMap<>();

  static {
    for (Role role : values()) {
      for (String word : role.words.split(" ", -1)) {
        BY_WORD.put(fold(word), role);
      }
    }
  }

  private final String words;

  Role(String words) {
    this.words = words;
  }

  /** The role of a name, whatever its case, accents, punctuation and unit in brackets. */
  public static Role of(String name) {
    String word = fold(name);
    Role role = BY_WORD.getOrDefault(word, UNKNOWN);
    int bracket = Math.max(name.indexOf('('), name.indexOf('['));
    if (role == UNKNOWN && bracket > 0) {
      return BY_WORD.getOrDefault(fold(name.substring(0, bracket)), UNKNOWN);
    }
    if (role == UNKNOWN && word.length() > 1 && name.startsWith(". ", 1)) {
      return BY_WORD.getOrDefault(word.substring(1), UNKNOWN);
    }
    return role;
  }

  /** Only the letters and digits, in lower case and without accents. */
  public static String fold(String text) {
    String plain = text;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        plain = Normalizer.normalize(text, Normalizer.Form.NFKD).replace('ı', 'i');
        break;
      }
    }
    plain = plain.toLowerCase(Locale.ROOT);
    StringBuilder folded = new StringBuilder(plain.length());
    for (int i = 0; i < plain.length(); i++) {
      if (Character.isLetterOrDigit(plain.charAt(i))) {
        folded.append(plain.charAt(i));
      }
    }
    return folded.toString();
  }

  public boolean isPrice() {
    return this == ADJUSTED || this == CLOSE || this == PRICE;
  }

  /** Whether it names one of the several figures that an instrument has at one time. */
  public boolean isField() {
    return isPrice() || this == RETURN || this == DETAIL || this == VOLUME || this == FIGURE;
  }

  public boolean isTime() {
    return this == TIME || this == YEAR || this == MONTH;
  }

  public boolean isSymbol() {
    return this == SYMBOL || this == NAME;
  }
}
