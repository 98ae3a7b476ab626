package com.acme;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Calls the bean's method that the path names. */
@WebServlet("/*")
public class Desk extends HttpServlet {
  @Inject Notes notes;

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response) {
    switch (request.getPathInfo()) {
      case "/delete" -> notes.delete();
      case "/later" -> notes.createLater();
      default -> notes.create();
    }
  }
}
