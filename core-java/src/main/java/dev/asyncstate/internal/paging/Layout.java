package dev.asyncstate.internal.paging;

import dev.asyncstate.storage.Codec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * All of a list but its items, as text. This is a stored format:
 *
 * <pre>
 * 1;HEAD;TAIL;TRAIL;PAGE;PAGE...    TRAIL = (CURSOR,)*    PAGE = COUNT,CURSOR,PREVIOUS,NEXT
 * </pre>
 *
 * HEAD, TAIL and COUNT are numbers of items. A cursor is empty for null, or else a letter for its
 * type and then its text. Strings and a codec's bytes are in URL-safe Base64.
 */
public final class Layout {
  private static final String FORMAT = "1";
  private static final int FIRST_PAGE = 4;

  private Layout() {}

  public static String write(PageList<?> list, @Nullable Codec<Object> cursors) {
    StringBuilder text = new StringBuilder(FORMAT);
    text.append(';').append(list.head.size()).append(';').append(list.tail.size()).append(';');
    for (Trail step = list.trail; step != null; step = step.above) {
      text.append(text(step.cursor, cursors)).append(',');
    }
    for (int page = 0; page < list.pageCount(); page++) {
      Leaf<?> leaf = list.leaf(page);
      text.append(';').append(list.shownBy(page));
      text.append(',').append(text(leaf.cursor, cursors));
      text.append(',').append(text(leaf.previous, cursors));
      text.append(',').append(text(leaf.next, cursors));
    }
    return text.toString();
  }

  public static <T> PageList<T> read(
      List<? extends T> given, String layout, @Nullable Codec<Object> cursors) {
    List<T> items = new ArrayList<>(given);
    String[] parts = layout.split(";", -1);
    require(parts[0].equals(FORMAT), "this release reads only format " + FORMAT);
    require(parts.length > FIRST_PAGE, "it has no page");
    int head = count(parts[1], items.size());
    int end = items.size() - count(parts[2], items.size() - head);
    Trail trail = null;
    String[] steps = parts[3].split(",", -1);
    for (int i = steps.length - 2; i >= 0; i--) {
      trail = new Trail(cursor(steps[i], cursors), trail);
    }
    List<Leaf<T>> leaves = new ArrayList<>();
    int at = head;
    for (int i = FIRST_PAGE; i < parts.length; i++) {
      String[] page = parts[i].split(",", -1);
      require(page.length == 4, "a page needs a count and three cursors");
      int to = at + count(page[0], end - at);
      leaves.add(
          new Leaf<>(
              cursor(page[1], cursors),
              cursor(page[2], cursors),
              cursor(page[3], cursors),
              items.subList(at, to)));
      at = to;
    }
    require(at == end, "it counts fewer items than there are");
    return PageList.of(
        null, items.subList(0, head), leaves, items.subList(end, items.size()), trail);
  }

  private static int count(String text, int most) {
    require(text.matches("[0-9]{1,9}"), "a count is no number");
    int count = Integer.parseInt(text);
    require(count <= most, "it counts more items than there are");
    return count;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException("The layout of these pages cannot be read: " + otherwise);
    }
  }

  private static String text(@Nullable Object cursor, @Nullable Codec<Object> codec) {
    if (cursor == null) {
      return "";
    } else if (codec != null) {
      try {
        return "c" + base64(codec.encode(cursor));
      } catch (Exception error) {
        throw new IllegalStateException("The codec of the cursors cannot write one", error);
      }
    } else if (cursor instanceof String string) {
      return "s" + base64(string.getBytes(StandardCharsets.UTF_8));
    } else if (cursor instanceof Integer) {
      return "i" + cursor;
    } else if (cursor instanceof Long) {
      return "l" + cursor;
    } else if (cursor instanceof UUID) {
      return "u" + cursor;
    } else if (cursor instanceof Instant) {
      return "t" + cursor;
    } else if (cursor instanceof LocalDate) {
      return "d" + cursor;
    }
    throw new IllegalStateException(
        "A cursor of "
            + cursor.getClass().getName()
            + " needs a codec of its own: use Pages.codec(items, cursors), or a String, Integer,"
            + " Long, UUID, Instant or LocalDate");
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static @Nullable Object cursor(String text, @Nullable Codec<Object> codec) {
    if (text.isEmpty()) {
      return null;
    }
    char type = text.charAt(0);
    require((type == 'c') == (codec != null), "its cursors were written by another codec");
    String rest = text.substring(1);
    try {
      if (codec != null) {
        return codec.decode(Base64.getUrlDecoder().decode(rest));
      }
      return switch (type) {
        case 's' -> new String(Base64.getUrlDecoder().decode(rest), StandardCharsets.UTF_8);
        case 'i' -> Integer.valueOf(rest);
        case 'l' -> Long.valueOf(rest);
        case 'u' -> UUID.fromString(rest);
        case 't' -> Instant.parse(rest);
        case 'd' -> LocalDate.parse(rest);
        default -> throw new IOException("Unknown type " + type);
      };
    } catch (Exception error) {
      throw new IllegalArgumentException("A cursor of these pages cannot be read", error);
    }
  }
}
