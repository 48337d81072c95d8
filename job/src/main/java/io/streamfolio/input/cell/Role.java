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
          + " chiusuraadj fechamentoajustado 調整後終値 复权收盘价 수정종가 adjustmentclose closehfq closeqfq"
          + " 后复权收盘价 前复权收盘价 adjnav 复权净值 复权单位净值 totalreturnindex totalreturnsindex"
          + " totreturnindexgrossdvds totreturnindexnetdvds trindex returnindex"),
  /** A total-return index, if a price stands beside it. These are tickers too. */
  TOTAL("tri ri tr"),
  CLOSE(
      "close closelast closeprice closingprice closing pxclose schluss schlusskurs cloture"
          + " fermeture coursdecloture cierre preciodecierre chiusura fechamento slot slotkoers"
          + " zamkniecie stangning stangningskurs slutkurs kapanis закрытие ценазакрытия 終値 收盘"
          + " 收盘价 收盤 收盤價 종가 clsprc mclsprc prccd prccm dlyclose clspric"),
  PRICE(
      "price prices last lastprice pxlast px prc tradeprice settle settlement settlementprice nav"
          + " mid midprice kurs preis zuletzt letzter dernier cours prix ultimo precio prezzo preco"
          + " cotacao laatste koers prijs ostatnio cena senaste pris simdi fiyat цена 价格 価格"
          + " dlyprc mthprc 单位净值 dwjz unitnav netassetvalue 基準価額"),
  RETURN(
      "return returns ret dailyreturn simplereturn logreturn logret rendite rendement totalreturn"
          + " totalreturns totret monthlyreturn dlyret mthret dretwd wretwd mretwd trt1m"
          + " gesamtrendite rendimento rendimiento rentabilidad retorno"),
  /** A return that allows for splits, and not for dividends. */
  PRICE_RETURN("retx dlyretx mthretx dretnd wretnd mretnd pricereturn"),
  /** A change from the adjusted previous close, and rounded. */
  GROWTH("pctchg jzzzl 涨跌幅 漲跌幅 日增长率 增长率 등락률"),
  DELISTING("dlret delret delistingreturn delistreturn delistingret"),
  /** Cash for each share, on the day that the price goes without it. */
  DIVIDEND(
      "dividend dividends div divs divamt divcash dividendamount cashdividend cashdiv exdividend"
          + " dividendpershare dps distribution distributions capitalgains divd dvpsxm dlyorddivamt"
          + " dividende dividenden dividendes dividendo dividendos dividendi dywidenda utdelning"
          + " ausschuttung дивиденды 分红 每股分红 派息 配当 配当金 分配金 배당금"),
  /** New shares for each old one, or the inverse. */
  SPLIT(
      "split splits stocksplit stocksplits splitratio splitfactor splitcoefficient splitcoef facpr"
          + " aktiensplit splitfaktor splitverhaltnis desdobramento frazionamento 分割比率 拆股"),
  /** What a price is multiplied or divided by, to adjust it. */
  FACTOR(
      "factor adjfactor adjustfactor adjustmentfactor cumulativefactor cumadjfactor pricefactor"
          + " priceadjustmentfactor cfacpr dlycumfacpr ajexdi ajexm trfd trfm bereinigungsfaktor"
          + " anpassungsfaktor 复权因子 調整係数"),
  PREVIOUS(
      "prevclose previousclose preclose priorclose prevcloseprice previouscloseprice prvsclsgpric"
          + " vortag vortagesschluss schlussvortag clotureprecedente cierreanterior 昨收 昨收价 前收盘"
          + " 前收盘价 前日終値 전일종가"),
  /** A fund's unit value, plus all that a unit has paid out. */
  ACCUMULATED("累计净值 累计单位净值 ljjz accumnav accnav accumulatednav cumulativenav cumnav"),
  BID("bid bidprice pxbid bidpx bidclose closebid bestbid bestbidprice geld geldkurs 买一价 買気配"),
  ASK(
      "ask askprice pxask askpx askclose closeask bestask bestaskprice offer brief briefkurs 卖一价"
          + " 売気配"),
  /** A price only if there is nothing else. */
  VALUE("value values obsvalue rate level wert valeur valor valore"),
  /** The rest of a candle. */
  DETAIL(
      "open high low openprice highprice lowprice pxopen pxhigh pxlow adjopen adjhigh adjlow"
          + " vwap eroffnung eroffn"
          + " erster hoch tief ouv ouverture plushaut plusbas apertura maximo minimo massimo"
          + " abertura maxima minima hoog laag otwarcie najwyzszy najnizszy откр открытие макс мин"
          + " 始値 高値 安値 开盘 开盘价 最高 最高价 最低 最低价 시가 고가 저가"),
  VOLUME(
      "volume pxvolume adjvolume volumen volumi wolumen umsatz hacim объем 出来高 成交量 거래량 dlyvol"
          + " cshtrd"),
  /** Other figures of a trade or a bar. Some are names of factors too. */
  FIGURE(
      "vol size qty quantity amount count trades turnover change chg variation var openint"
          + " openinterest marketcap mktcap sharesoutstanding shrout bidsize asksize bidqty askqty"
          + " bidvolume askvolume 成交额"),
  /** An interest rate or a yield, if its numbers agree. */
  RATE(
      "rf rfr rfrate riskfree riskfreerate tbill tbills tbillrate yield interestrate cashrate libor"
          + " euribor sofr sonia eonia estr fedfunds irx fvx tnx tyx effr dff zins zinssatz taux"
          + " 无风险利率 利率 金利"),
  SEQUENCE("sequence"),
  TIME(
      "date dates time times timestamp datetime dt ts opentime tradedate tradingdate pricedate asof"
          + " asofdate observationdate timeperiod period day week epoch unix unixtime datum zeit"
          + " uhrzeit zeitstempel tag jour heure fecha hora data dia ora czas tijd tarih дата время"
          + " 日付 日期 时间 날짜 일자 t step 净值日期 交易日期"),
  YEAR("year yr jahr annee ano anno"),
  MONTH("month monat mois mes mese"),
  SYMBOL(
      "symbol symbols sym ticker tickers tic ric instrument security asset pair"
          + " code tscode symbole simbolo kurzel тикер 代码 股票代码 銘柄コード stkcd 证券代码 基金代码"),
  /** An identifier that outlasts a change of ticker. */
  LASTING("permno lpermno gvkey figi isin cusip sedol wkn secid securityid permaticker"),
  /** Where or in which class a symbol is listed. */
  BOARD("board boardid exchange ex venue market mic segment class shareclass iid currency type"),
  NAME("name stock company fund series variable product contract coin wertpapier titre nom nombre"),
  INDEX("index idx id no nr n row obs unnamed0 unnamed"),
  /** Text that is no instrument's name. */
  REMARK(
      "side note notes comment comments remark remarks status source weekday"
          + " cond condition conditions flag unit units per interval sector"),
  SUMMARY(
      "total totals grandtotal sum average avg mean median min max minimum maximum rows summe"
          + " gesamt mittelwert moyenne totale promedio"),
  /**
   * Only {@code --roles} says these two: an instrument whatever its name, and a column to ignore.
   */
  INSTRUMENT(""),
  OTHER(""),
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
    return switch (this) {
      case PREVIOUS, ACCUMULATED, BID, ASK, DETAIL, VOLUME, FIGURE -> true;
      default -> isPrice() || isReturn() || isEvent();
    };
  }

  public boolean isReturn() {
    return this == RETURN || this == PRICE_RETURN || this == GROWTH;
  }

  /** Whether it records what happens to a share, and is never a series of its own. */
  public boolean isEvent() {
    return this == DIVIDEND || this == SPLIT || this == FACTOR || this == DELISTING;
  }

  /** In words, for {@code inspect}. */
  public String meaning() {
    return switch (this) {
      case ADJUSTED, TOTAL -> "adjusted price";
      case CLOSE, PRICE -> "price";
      case RETURN -> "total return";
      case PRICE_RETURN -> "return without dividends";
      case GROWTH -> "adjusted change";
      case DELISTING -> "delisting return";
      case DIVIDEND -> "dividend";
      case SPLIT -> "split";
      case FACTOR -> "adjustment factor";
      case PREVIOUS -> "previous close";
      case ACCUMULATED -> "value with payouts added";
      case BID, ASK -> "quote";
      case DETAIL -> "part of a candle";
      case VOLUME -> "volume";
      case RATE -> "rate";
      case SEQUENCE -> "order of ticks";
      case TIME, YEAR, MONTH -> "time";
      case SYMBOL, LASTING, NAME, BOARD -> "identifier";
      case VALUE, INSTRUMENT -> "value";
      case FIGURE, INDEX, REMARK, SUMMARY, OTHER, UNKNOWN -> "other";
    };
  }

  public boolean isTime() {
    return this == TIME || this == YEAR || this == MONTH;
  }

  public boolean isSymbol() {
    return this == SYMBOL || this == LASTING || this == NAME;
  }
}
