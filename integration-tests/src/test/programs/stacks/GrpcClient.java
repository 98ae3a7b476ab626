package com.acme;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.Metadata;
import io.grpc.ServerCredentials;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import java.io.File;
import java.security.KeyStore;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** Makes a call over loopback for each line of its input, and prints the status and the answer. */
final class GrpcClient {
  private static final char[] PASSWORD = "changeit".toCharArray();

  private GrpcClient() {}

  static ServerCredentials serverTls() throws Exception {
    return TlsServerCredentials.newBuilder()
        .keyManager(keys())
        .trustManager(trust())
        .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
        .build();
  }

  /** A line has the id, the method, the message and any headers, between tabs. */
  static void obey(int plainPort, int tlsPort) throws Exception {
    Channel plain =
        Grpc.newChannelBuilderForAddress(
                "127.0.0.1", plainPort, InsecureChannelCredentials.create())
            .build();
    Channel tls =
        Grpc.newChannelBuilderForAddress(
                "127.0.0.1",
                tlsPort,
                TlsChannelCredentials.newBuilder().keyManager(keys()).trustManager(trust()).build())
            .build();
    for (Scanner in = new Scanner(System.in); in.hasNextLine(); ) {
      String[] words = in.nextLine().split("\t");
      Metadata headers = new Metadata();
      headers.put(key("x-request-id"), words[0]);
      for (int i = 3; i < words.length; i++) {
        headers.put(key(words[i].split(": ")[0]), words[i].split(": ")[1]);
      }
      System.out.println(
          words[0]
              + " got "
              + call(words[0].startsWith("tls") ? tls : plain, words[1], words[2], headers)
              + ";");
    }
  }

  private static String call(Channel channel, String method, String message, Metadata headers) {
    ClientCall<String, String> call = channel.newCall(OnGrpc.method(method), CallOptions.DEFAULT);
    CompletableFuture<String> ended = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          private String answer = "";

          @Override
          public void onMessage(String text) {
            answer = text;
            if (method.equals("Export")) {
              call.cancel("enough", null);
            }
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            ended.complete(status.getCode() + " " + answer);
          }
        },
        headers);
    call.request(2);
    call.sendMessage(message);
    call.halfClose();
    return ended.join();
  }

  private static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  private static KeyManager[] keys() throws Exception {
    KeyManagerFactory factory = KeyManagerFactory.getInstance("PKIX");
    factory.init(KeyStore.getInstance(new File("keys.p12"), PASSWORD), PASSWORD);
    return factory.getKeyManagers();
  }

  private static TrustManager[] trust() throws Exception {
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(KeyStore.getInstance(new File("keys.p12"), PASSWORD));
    return factory.getTrustManagers();
  }
}
