package com.example.stacks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A gRPC service that does no work of its own, so that all of the agent's cost shows. */
public final class GrpcOrders {
  public static final MethodDescriptor<String, String> READ =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("Orders/Read")
          .build();

  private GrpcOrders() {}

  /** Prints its port, and serves until its input ends. */
  public static void main(String[] arguments) throws IOException {
    var service =
        ServerServiceDefinition.builder("Orders")
            .addMethod(
                READ,
                ServerCalls.asyncUnaryCall(
                    (id, out) -> {
                      out.onNext("order " + id);
                      out.onCompleted();
                    }))
            .build();
    int port =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(service)
            .build()
            .start()
            .getPort();
    System.out.println("port " + port);
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream in) {
      try {
        return new String(in.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
