// Prints the routes that gin has for the application beside this file.
package main

import (
	"fmt"

	"github.com/gin-gonic/gin"
)

func main() {
	gin.SetMode(gin.ReleaseMode)
	for _, route := range site().Routes() {
		fmt.Println(route.Method, route.Path)
	}
}
