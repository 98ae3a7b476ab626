<?xml version="1.0" encoding="UTF-8"?>
<Configuration status="warn">
  <Appenders>
    <RandomAccessFile name="file" fileName="${sys:benchmark.log}" immediateFlush="false">
      <JsonTemplateLayout eventTemplateUri="classpath:log4j2-record.json"/>
    </RandomAccessFile>
  </Appenders>
  <Loggers>
    <Root level="info" includeLocation="false">
      <AppenderRef ref="file"/>
    </Root>
  </Loggers>
</Configuration>
