package io.streamfolio.operators.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.SeededMarket;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** State that release 0.1.0 saved is restored, and carries on as it did in that release. */
class FirstReleaseStateTest {
  private static final int FIRST_VERSION = 1;
  private static final double TOLERANCE = 1e-9;
  private static final int FEW_BARS = 3;
  private static final PortfolioState.Format FORMAT = new PortfolioState.Format();

  static List<SavedPortfolio> portfolios() throws IOException {
    return SavedPortfolio.readAll(SavedPortfolio.class.getResourceAsStream(SavedPortfolio.FIXTURE));
  }

  @ParameterizedTest
  @MethodSource("portfolios")
  void makesTheDecisionsOfTheFirstRelease(SavedPortfolio saved) throws IOException {
    List<Readout> actual = carriedOn(saved);

    assertThat(actual).as("%s", saved).hasSameSizeAs(saved.sequel());
    for (int n = 0; n < actual.size(); n++) {
      Readout expected = saved.sequel().get(n);
      assertThat(expected.gapTo(actual.get(n)))
          .as("%s%nwas %s%nis  %s%n", saved, expected, actual.get(n))
          .isLessThanOrEqualTo(TOLERANCE);
    }
  }

  @ParameterizedTest
  @MethodSource("portfolios")
  void savingInTheCurrentFormatChangesNoBit(SavedPortfolio saved) throws IOException {
    double[][] bars = SeededMarket.bars(saved.market());
    int later = saved.seen() + FEW_BARS;

    PortfolioState state = roundTrip(read(saved.state(), FIRST_VERSION));
    List<Readout> actual = Readout.feed(state, bars, saved.seen(), later);
    actual.addAll(Readout.toEnd(roundTrip(state), bars, later));

    assertThat(actual).as("%s", saved).containsExactlyElementsOf(carriedOn(saved));
  }

  private static List<Readout> carriedOn(SavedPortfolio saved) throws IOException {
    PortfolioState state = read(saved.state(), FIRST_VERSION);
    return Readout.toEnd(state, SeededMarket.bars(saved.market()), saved.seen());
  }

  private static PortfolioState roundTrip(PortfolioState state) throws IOException {
    return read(SavedPortfolio.bytesOf(state), FORMAT.version());
  }

  private static PortfolioState read(byte[] bytes, int version) throws IOException {
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    PortfolioState state = FORMAT.read(new DataInputStream(in), version);
    assertThat(in.available()).as("bytes left unread at version %d", version).isZero();
    return state;
  }
}
