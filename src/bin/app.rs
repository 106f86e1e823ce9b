fn main() {
    elbowroom::private::run_page();
}
