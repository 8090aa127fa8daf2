# Prints the routes that Rails has for the application in the current folder.
require "action_controller"

module Rails
  def self.application = self
  def self.routes = @routes ||= ActionDispatch::Routing::RouteSet.new
end

load "config/routes.rb"
Rails.routes.routes.each do |route|
  route.verb.split("|").each { |verb| puts "#{verb} #{route.path.spec.to_s.delete_suffix("(.:format)")}" }
end
