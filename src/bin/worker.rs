fn main() {
    elbowroom::private::run_worker();
}
