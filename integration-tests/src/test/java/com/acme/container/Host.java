package com.acme.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.lang.ref.WeakReference;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;

/** Serves each folder in applications/, and undeploys those that standard input names. */
public final class Host {
  private static final int MAX_COLLECTIONS = 50;

  private Host() {}

  public static void main(String[] arguments) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    for (File application : new File("applications").listFiles()) {
      deploy(tomcat, application);
    }
    tomcat.start();
    System.out.println("port " + tomcat.getConnector().getLocalPort() + " ready");
    BufferedReader names = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String name = names.readLine(); name != null; name = names.readLine()) {
      WeakReference<ClassLoader> loader = undeploy(tomcat, name);
      for (int n = 0; n < MAX_COLLECTIONS && !loader.refersTo(null); n++) {
        System.gc();
      }
      System.out.println((loader.refersTo(null) ? "collected" : "leaked") + " for " + name);
    }
    System.exit(0);
  }

  private static void deploy(Tomcat tomcat, File application) {
    Context context = tomcat.addContext("/" + application.getName(), application.getAbsolutePath());
    Tomcat.addServlet(context, "desk", "com.acme.Desk");
    context.addServletMappingDecoded("/desk", "desk");
  }

  private static WeakReference<ClassLoader> undeploy(Tomcat tomcat, String name) {
    Context context = (Context) tomcat.getHost().findChild("/" + name);
    WeakReference<ClassLoader> loader = new WeakReference<>(context.getLoader().getClassLoader());
    tomcat.getHost().removeChild(context);
    return loader;
  }
}
