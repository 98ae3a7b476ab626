package com.acme.container;

import java.lang.ref.WeakReference;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;

/** Deploys a WAR three times in a Tomcat with no connector, and looks for the old loaders. */
public final class Redeployer {
  private static final int MAX_COLLECTIONS = 50;

  private Redeployer() {}

  public static void main(String[] arguments) throws LifecycleException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir("tomcat");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    tomcat.getHost().getAppBaseFile().mkdirs();
    tomcat.start();
    for (int i = 0; i < 3; i++) {
      WeakReference<ClassLoader> loader = deployAndRemove(tomcat, arguments[0]);
      for (int n = 0; n < MAX_COLLECTIONS && !loader.refersTo(null); n++) {
        System.gc();
      }
      System.out.println(loader.refersTo(null) ? "collected" : "leaked");
    }
    tomcat.stop();
  }

  private static WeakReference<ClassLoader> deployAndRemove(Tomcat tomcat, String war) {
    Context context = tomcat.addWebapp("/app", war);
    WeakReference<ClassLoader> loader = new WeakReference<>(context.getLoader().getClassLoader());
    tomcat.getHost().removeChild(context);
    return loader;
  }
}
