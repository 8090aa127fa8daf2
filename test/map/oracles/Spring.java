import org.springframework.context.support.StaticApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Prints the routes that Spring has for the controller in the current folder. */
public class Spring {
  public static void main(String[] arguments) {
    var context = new StaticApplicationContext();
    context.registerSingleton("orders", shop.Orders.class);
    var mapping = new RequestMappingHandlerMapping();
    mapping.setApplicationContext(context);
    mapping.afterPropertiesSet();
    for (var route : mapping.getHandlerMethods().keySet())
      for (var method : route.getMethodsCondition().getMethods())
        for (var path : route.getPatternsCondition().getPatterns())
          System.out.println(method + " " + path);
  }
}
