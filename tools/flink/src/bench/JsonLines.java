package bench;

import com.alibaba.fastjson2.JSON;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;

/** JSON lines straight between bytes and POJOs, with no string for a line. */
final class JsonLines {
  private static final int BUFFER_BYTES = 256 * 1024;

  static final class Format<T> extends SimpleStreamFormat<T> {
    private final Class<T> type;

    Format(Class<T> type) {
      this.type = type;
    }

    @Override
    public StreamFormat.Reader<T> createReader(Configuration config, FSDataInputStream file) {
      return new LineReader<>(file, type);
    }

    @Override
    public TypeInformation<T> getProducedType() {
      return Types.POJO(type);
    }
  }

  private static final class LineReader<T> implements StreamFormat.Reader<T> {
    private final FSDataInputStream file;
    private final Class<T> type;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int start;
    private int filled;

    LineReader(FSDataInputStream file, Class<T> type) {
      this.file = file;
      this.type = type;
    }

    @Override
    public T read() throws IOException {
      do {
        for (int end = start; end < filled; end++) {
          if (buffer[end] != '\n') continue;
          T record = JSON.parseObject(buffer, start, end - start, StandardCharsets.UTF_8, type);
          start = end + 1;
          return record;
        }
      } while (refill());
      if (filled > 0) throw new IOException("A line is too long, or the last one has no end.");
      return null;
    }

    private boolean refill() throws IOException {
      System.arraycopy(buffer, start, buffer, 0, filled - start);
      filled -= start;
      start = 0;
      int count = file.read(buffer, filled, buffer.length - filled);
      if (count > 0) filled += count;
      return count > 0;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  static final class Writer<T> implements BulkWriter<T> {
    private final OutputStream out;

    Writer(OutputStream part) {
      out = new BufferedOutputStream(part, BUFFER_BYTES);
    }

    @Override
    public void addElement(T row) throws IOException {
      JSON.writeTo(out, row);
      out.write('\n');
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void finish() throws IOException {
      flush();
    }
  }
}
