package com.acme;

import dev.auditknot.Audited;
import io.grpc.ForwardingServerCallListener;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.transaction.support.TransactionTemplate;

/** The contract's service on grpc-java, with messages of plain text. */
public class OnGrpc implements ServerInterceptor {
  private static final MethodDescriptor.Marshaller<String> TEXT =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(String text) {
          return new ByteArrayInputStream(text.getBytes());
        }

        @Override
        public String parse(InputStream in) {
          try {
            return new String(in.readAllBytes());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private final DriverManagerDataSource source =
      new DriverManagerDataSource("jdbc:h2:mem:notes;DB_CLOSE_DELAY=-1");
  private final JdbcTemplate database = new JdbcTemplate(source);
  private final TransactionTemplate transactions =
      new TransactionTemplate(new DataSourceTransactionManager(source));
  private final UserDetailsService users =
      name -> User.withUsername(name).password("{noop}hunter2").roles("USER").build();
  private final ProviderManager logins = new ProviderManager(new DaoAuthenticationProvider(users));

  public static void main(String[] arguments) throws Exception {
    OnGrpc service = new OnGrpc();
    service.database.execute("create table note(id varchar(20))");
    Server plain = service.serve(InsecureServerCredentials.create());
    System.out.println("port " + plain.getPort() + " ready");
    GrpcClient.obey(plain.getPort(), service.serve(GrpcClient.serverTls()).getPort());
    System.exit(0);
  }

  static MethodDescriptor<String, String> method(String name) {
    MethodType type =
        name.endsWith("Export")
            ? MethodType.SERVER_STREAMING
            : name.endsWith("Import") ? MethodType.CLIENT_STREAMING : MethodType.UNARY;
    return MethodDescriptor.newBuilder(TEXT, TEXT)
        .setType(type)
        .setFullMethodName(name.contains("/") ? name : "acme.Notes/" + name)
        .build();
  }

  private Server serve(ServerCredentials credentials) throws IOException {
    return NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0), credentials)
        .addService(
            ServerServiceDefinition.builder("acme.Notes")
                .addMethod(
                    method("Create"),
                    ServerCalls.asyncUnaryCall(
                        (id, out) -> {
                          transactions.executeWithoutResult(status -> create(id));
                          answer(out, "");
                        }))
                .addMethod(
                    method("Undo"),
                    ServerCalls.asyncUnaryCall(
                        (id, out) -> {
                          transactions.executeWithoutResult(
                              status -> {
                                create(id);
                                status.setRollbackOnly();
                              });
                          answer(out, "");
                        }))
                .addMethod(method("Delete"), ServerCalls.asyncUnaryCall(this::delete))
                .addMethod(method("Break"), ServerCalls.asyncUnaryCall(this::fail))
                .addMethod(method("Export"), ServerCalls.asyncServerStreamingCall(this::export))
                .addMethod(method("Import"), ServerCalls.asyncClientStreamingCall(this::load))
                .addMethod(method("Later"), ServerCalls.asyncUnaryCall(this::later))
                .addMethod(
                    method("Rows"),
                    ServerCalls.asyncUnaryCall(
                        (id, out) ->
                            answer(
                                out,
                                String.join(
                                    ",",
                                    database.queryForList("select id from note", String.class)))))
                .build())
        .addService(
            ServerServiceDefinition.builder("grpc.health.v1.Health")
                .addMethod(
                    method("grpc.health.v1.Health/Check"),
                    ServerCalls.asyncUnaryCall((id, out) -> answer(out, "")))
                .build())
        .intercept(this)
        .build()
        .start();
  }

  @Audited(action = "note.create")
  void create(String id) {
    database.update("insert into note values(?)", id);
  }

  @Audited(action = "note.delete")
  void delete(String id, StreamObserver<String> out) {
    out.onError(Status.PERMISSION_DENIED.asRuntimeException());
  }

  @Audited(action = "note.break")
  void fail(String id, StreamObserver<String> out) {
    throw new IllegalStateException();
  }

  @Audited(action = "note.export")
  void export(String id, StreamObserver<String> out) {
    out.onNext("first");
  }

  /** Ends with the status that the message names, from another thread; or never. */
  @Audited(action = "note.later")
  void later(String code, StreamObserver<String> out) {
    CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS)
        .execute(
            () -> {
              switch (code) {
                case "never" -> {}
                case "empty" -> out.onCompleted();
                case "OK" -> answer(out, "");
                default -> out.onError(Status.Code.valueOf(code).toStatus().asRuntimeException());
              }
            });
  }

  @Audited(action = "note.import")
  StreamObserver<String> load(StreamObserver<String> out) {
    return new StreamObserver<>() {
      @Override
      public void onNext(String id) {
        check(id);
      }

      @Override
      public void onError(Throwable error) {}

      @Override
      public void onCompleted() {
        out.onError(Status.INVALID_ARGUMENT.asRuntimeException());
      }
    };
  }

  @Audited(action = "note.check")
  void check(String id) {}

  private static void answer(StreamObserver<String> out, String text) {
    out.onNext(text);
    out.onCompleted();
  }

  /** Checks a Basic header, and puts its user into Spring's holder while the service runs. */
  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    String header = headers.get(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER));
    if (header == null) {
      return next.startCall(call, headers);
    }
    String[] basic =
        new String(Base64.getDecoder().decode(header.substring("Basic ".length()))).split(":");
    try {
      Authentication user =
          logins.authenticate(new UsernamePasswordAuthenticationToken(basic[0], basic[1]));
      return new ForwardingServerCallListener.SimpleForwardingServerCallListener<>(
          next.startCall(call, headers)) {
        @Override
        public void onHalfClose() {
          SecurityContextHolder.getContext().setAuthentication(user);
          try {
            super.onHalfClose();
          } finally {
            SecurityContextHolder.clearContext();
          }
        }
      };
    } catch (AuthenticationException e) {
      call.close(Status.UNAUTHENTICATED, new Metadata());
      return new ServerCall.Listener<>() {};
    }
  }
}
