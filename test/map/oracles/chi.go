// Prints the routes that chi has for the application beside this file.
package main

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"
)

func main() {
	chi.Walk(site(), func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		_, err := fmt.Println(method, route)
		return err
	})
}
