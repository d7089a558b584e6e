package dev.asyncstate.simulation;

import dev.asyncstate.simulation.Coverage.Event;
import dev.asyncstate.storage.Codec;
import java.nio.ByteBuffer;

/** The codec of one version of the app. Its bytes end with that version. */
final class DocCodec implements Codec<Doc> {
  private static final int BYTES = 30;

  private final Play play;
  private final int version;

  DocCodec(Play play) {
    this.play = play;
    this.version = play.storageVersion;
  }

  @Override
  public byte[] encode(Doc doc) {
    return ByteBuffer.allocate(BYTES)
        .putInt(doc.key().index())
        .putInt(doc.revision())
        .putLong(doc.writes())
        .putInt(doc.order())
        .putLong(doc.producedAt())
        .put((byte) (doc.local() ? 1 : 0))
        .put((byte) version)
        .array();
  }

  @Override
  public Doc decode(byte[] bytes) {
    Doc doc = parse(bytes);
    play.demand(Demand.OWN_VERSION, isOf(version, bytes), "the codec", doc);
    return doc;
  }

  Doc migrate(int from, byte[] bytes) {
    Doc doc = parse(bytes);
    play.coverage.count(Event.VALUE_MIGRATED);
    play.demand(Demand.OWN_VERSION, from != version && isOf(from, bytes), "the migration", doc);
    return doc;
  }

  static boolean isOf(int version, byte[] bytes) {
    return bytes[bytes.length - 1] == version;
  }

  /** Reads the value of any version, past the mark that may stand before it. */
  static Doc parse(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes, bytes.length - BYTES, BYTES);
    Key key = Key.ALL.get(in.getInt());
    return new Doc(key, in.getInt(), in.getLong(), in.getInt(), in.getLong(), in.get() == 1);
  }
}
