package dev.asyncstate.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.ChildJvm;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SoakTest {
  private static final String RUNS = "10000000";

  /** The child fails by itself if a timer or a thread of the library is left. */
  @Test
  void tenMillionRunsLeaveNothingBehind() throws Exception {
    String report = ChildJvm.run("128m", Soak.class, RUNS);
    System.out.print(report);

    assertThat(report.lines()).contains("outcomes: " + RUNS);
    Matcher growth = Pattern.compile("growth in kB: (-?\\d+)").matcher(report);
    assertThat(growth.find()).as(report).isTrue();
    // About a tenth of a byte a run.
    assertThat(Long.parseLong(growth.group(1))).as(report).isLessThan(1024);
  }
}
