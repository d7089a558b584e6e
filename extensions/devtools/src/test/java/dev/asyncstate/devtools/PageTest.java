package dev.asyncstate.devtools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Registry;
import dev.asyncstate.SourceKey;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

@Timeout(120)
class PageTest {
  private static ChromeDriver browser;
  private final Registry registry = Registry.builder().build();

  @BeforeAll
  static void startBrowser() {
    browser = Chromium.start();
    browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void closeRegistry() {
    registry.close();
  }

  /** Waits for the text to appear in the element. */
  private static WebElement see(String id, String text) {
    return browser.findElement(By.xpath("//*[@id='" + id + "'][contains(., '" + text + "')]"));
  }

  private static void click(String selector) {
    browser.findElement(By.cssSelector(selector)).click();
  }

  private static void type(String id, String text) {
    browser.findElement(By.id(id)).clear();
    browser.findElement(By.id(id)).sendKeys(text);
  }

  @Test
  void theButtonsActOnTheSource() {
    var source =
        registry.register(
            SourceKey.<String, Integer>of("count"),
            b ->
                b.async(ctx -> new CompletableFuture<Integer>())
                    .initialValue(1)
                    .cache(
                        CachePolicy.<String, Integer>builder()
                            .freshFor(Duration.ofHours(1))
                            .build()));
    try (Devtools devtools = Devtools.start(registry)) {
      source.run("a");
      browser.get(devtools.getUri().toString());
      see("sources", "pending");
      click("button.abort");
      see("runs", "requested: from devtools");
      click("button.refresh");
      see("sources", "pending");

      click("button.set");
      type("value", "[]");
      click("#save");
      see("rejected", "not a java.lang.Integer");
      type("value", "42");
      click("#save");
      see("sources", "success");
      assertThat(source.getState().getData()).isEqualTo(42);

      source.cache().put("a", 43);
      see("sources", "fresh, 1 entry");
      click("button.invalidate");
      see("sources", "stale, 1 entry");
      assertThat(source.getSubscriberCount()).isZero();
    }
    see("problem", "does not answer");
  }

  @Test
  void markupStaysTextAndTheFilterNarrowsTheRows() {
    String markup = "<img src=x><b>bold</b>";
    var source =
        registry.register(SourceKey.<String, String>of(markup), b -> b.sync(ctx -> markup));
    try (Devtools devtools = Devtools.start(registry)) {
      source.run(markup);
      source.lane(markup).fail(new IllegalStateException(markup));
      browser.get(devtools.getUri().toString());
      see("sources", "IllegalStateException: " + markup);
      see("runs", markup);
      assertThat(browser.executeScript("return document.querySelectorAll('img, b').length"))
          .isEqualTo(0L);
      assertThat(browser.getCurrentUrl()).doesNotContain(devtools.getUri().getFragment());

      browser.navigate().refresh();
      type("filter", "{status: {equals: 'failure'}}");
      see("count", "1 of 2");
      type("filter", "{status: ");
      see("problem", "JSON object");
    }
  }
}
