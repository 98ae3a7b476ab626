<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="file" class="ch.qos.logback.core.FileAppender">
    <file>${benchmark.log}</file>
    <!-- The Disruptor appender flushes after each batch. The buffer is as large as Log4j's. -->
    <immediateFlush>false</immediateFlush>
    <bufferSize>256KB</bufferSize>
    <encoder class="net.logstash.logback.encoder.LoggingEventCompositeJsonEncoder">
      <providers>
        <timestamp>
          <fieldName>ts</fieldName>
          <timeZone>UTC</timeZone>
        </timestamp>
        <provider class="dev.auditknot.benchmarks.contender.LogbackFields"/>
      </providers>
    </encoder>
  </appender>
  <appender name="ring" class="net.logstash.logback.appender.LoggingEventAsyncDisruptorAppender">
    <ringBufferSize>65536</ringBufferSize>
    <!-- A full ring blocks the caller. -->
    <appendTimeout>-1</appendTimeout>
    <!-- The strategy that costs callers least: they take no lock to wake the writer. -->
    <waitStrategyType>sleeping</waitStrategyType>
    <appender-ref ref="file"/>
  </appender>
  <root level="info">
    <appender-ref ref="ring"/>
  </root>
</configuration>
