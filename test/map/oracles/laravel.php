<?php
// Prints the routes that Laravel has for the application in the current folder.

require 'Illuminate/Routing/autoload.php';
require 'Illuminate/Events/autoload.php';

$router = new Illuminate\Routing\Router(new Illuminate\Events\Dispatcher());
Illuminate\Support\Facades\Route::swap($router);
require 'routes/web.php';
foreach ($router->getRoutes() as $route) {
    foreach ($route->methods() as $method) {
        echo $method, ' /', ltrim($route->uri(), '/'), "\n";
    }
}
